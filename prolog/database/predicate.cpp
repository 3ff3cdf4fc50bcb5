#include "prolog/database/predicate.hpp"

#include <algorithm>

#include "prolog/database/argument_index.hpp"

namespace culprit::prolog {
namespace {

constexpr Instruction undefined_stub{Op::Undefined, 0, 0, {}};
constexpr Instruction select_stub{Op::Select, 0, 0, {}};
constexpr Instruction rows_stub{Op::SelectRow, 0, 0, {}};
constexpr Instruction forward_stub{Op::Forward, 0, 0, {}};
constexpr Instruction native_stub{Op::Native, 0, 0, {}};
constexpr Instruction call_stub{Op::CallGoal, 0, 0, {}};

}  // namespace

Predicate::Predicate(Module& module, Functor functor) : functor_(functor), module_(module) {
  enter_at(undefined_stub);
}

/// It must not allocate, as it may run because memory has run out.
Predicate::~Predicate() {
  indexes_.clear();
  while (const Link* front = clauses_.front()) {
    const std::unique_ptr<Clause> clause(front->clause);
    clauses_.unlink(&clause->links.front());
  }
}

void Predicate::define() {
  is_defined_ = true;
  target_ = nullptr;
  wants_switch_ = true;
  enter_at(has_rows_ ? rows_stub : select_stub);
}

void Predicate::define(Builtin builtin) {
  define();
  builtin.functor = functor_;
  builtin_ = std::make_unique<Builtin>(std::move(builtin));
  enter_at(native_stub);
}

void Predicate::define_as_call() {
  define();
  is_protected = true;
  enter_at(call_stub);
}

void Predicate::forward_to(Predicate& target) {
  target_ = &target;
  // `call/N` looks its goal up in the module of the predicate by which it was entered.
  enter_at(target.entries_[0] == &call_stub ? call_stub : forward_stub);
}

void Predicate::undefine() {
  is_defined_ = false;
  is_dynamic = false;
  enter_at(undefined_stub);
}

Chain& Predicate::narrowest_chain(std::span<const Term> args) {
  indexes_.resize(args.size());
  Chain* narrowest = &clauses_;
  for (std::size_t place = 0; place < args.size() && narrowest->size() >= indexed_from; ++place) {
    const Term arg = args[place].deref();
    IndexSlot& slot = indexes_[place];
    if (arg.is_variable() || (!slot.index && live_count_ < slot.retry_at)) {
      continue;
    }
    if (!slot.index) {
      if (ArgumentIndex::is_wasteful(place, clauses_)) {
        slot.retry_at = 2 * live_count_;
        continue;
      }
      slot.index = std::make_unique<ArgumentIndex>(place, clauses_);
    }
    if (Chain& bucket = slot.index->bucket(key_of(arg)); bucket.size() < narrowest->size()) {
      narrowest = &bucket;
    }
  }
  return *narrowest;
}

void Predicate::make_switch() {
  wants_switch_ = false;
  if (live_count_ > Switch::most_clauses) {
    return;
  }
  std::vector<Clause*> clauses;
  for (const auto* link = clauses_.start(); link != nullptr; link = link->next) {
    if (!link->clause->is_erased()) {
      link->clause->is_in_switch = true;
      clauses.push_back(link->clause);
    }
  }
  const Switch& made = *switches_.emplace_back(
      std::make_unique<Switch>(clauses, functor_.arity, keyed_places_, select_stub));
  key_register_ = keyed_places_ != 0 ? made.place() : constant_register;
  for (std::size_t tag = 0; tag < tag_count; ++tag) {
    entries_[tag] = made.entry(static_cast<Tag>(tag));
  }
}

void Predicate::replace_entry(const Instruction* stub, const Instruction* code) {
  switches_.back()->replace(stub, code);
  std::replace(entries_.begin(), entries_.end(), stub, code);
}

bool Predicate::add_row(Term fact, Module& module, SourceLine source, const Heap& heap) {
  if (watcher != nullptr || fact.tag() != Tag::Structure) {
    return false;
  }
  if (has_rows_) {
    const bool is_added = table_->add(fact, module, source, heap);
    live_count_ += is_added ? 1 : 0;
    return is_added;
  }
  if (table_ || clauses_.size() > 0 || fact.functor() != functor_) {
    return false;
  }
  auto table = std::make_unique<FactTable>(*this, module, source.file);
  if (table->add(fact, module, source, heap)) {
    table_ = std::move(table);
    has_rows_ = true;
    live_count_ = 1;
    define();
  }
  return has_rows_;
}

void Predicate::erase_row(std::size_t row) {
  table_->erase(row);
  --live_count_;
}

void Predicate::make_clauses_of_rows() {
  for (std::unique_ptr<Clause>& clause : table_->clauses()) {
    link(std::move(clause), End::Back);
  }
  has_rows_ = false;
  define();
}

void Predicate::add(std::unique_ptr<Clause> clause, End end) {
  unpack_rows();
  define();
  Clause& added = *clause;
  link(std::move(clause), end);
  ++live_count_;
  for (IndexSlot& slot : indexes_) {
    if (slot.index) {
      slot.index->add(added, end);
    }
  }
}

void Predicate::link(std::unique_ptr<Clause> clause, End end) {
  for (std::size_t place = 0; place < Clause::quick_keys; ++place) {
    keyed_places_ |= clause->keys[place].is_none() ? 0 : 1U << place;
  }
  has_rules_ = has_rules_ || !clause->is_fact;
  clause->predicate = this;
  clauses_.add(*clause.release(), end);  // Its first link takes no memory, so this cannot throw.
}

std::size_t Predicate::sweep_cost() const {
  const bool walks_buckets = std::any_of(indexes_.begin(), indexes_.end(),
                                         [](const IndexSlot& slot) { return bool(slot.index); });
  return walks_buckets ? clauses_.size() : erased_.size();
}

void Predicate::note_erased(Clause& clause) {
  erased_.push_back(&clause);
  --live_count_;
  define();
}

std::vector<std::unique_ptr<Clause>> Predicate::sweep(const std::function<bool(Clause&)>& is_gone) {
  std::vector<std::unique_ptr<Clause>> gone;
  std::erase_if(erased_, [&](Clause* clause) {
    if (!is_gone(*clause)) {
      return false;
    }
    clauses_.unlink(&clause->links.front());  // This was its first chain.
    gone.emplace_back(clause);
    return true;
  });
  for (IndexSlot& slot : indexes_) {
    if (slot.index) {
      slot.index->sweep(gone, is_gone);
    }
  }
  return gone;
}

}  // namespace culprit::prolog
