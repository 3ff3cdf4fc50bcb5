#include "prolog/database/predicate.hpp"

#include <algorithm>

#include "prolog/database/argument_index.hpp"

namespace culprit::prolog {
namespace {

constexpr Instruction undefined_stub{Op::Undefined, 0, 0, {}};
constexpr Instruction select_stub{Op::Select, 0, 0, {}};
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
  enter_at(select_stub);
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

void Predicate::make_switch(const Switch::CodeOf& code_of) {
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
  const Switch& made = *switches_.emplace_back(std::make_unique<Switch>(
      std::move(clauses), functor_.arity, keyed_places_, select_stub, code_of));
  key_register_ = keyed_places_ != 0 ? made.place() : constant_register;
  for (std::size_t tag = 0; tag < tag_count; ++tag) {
    entries_[tag] = made.entry(static_cast<Tag>(tag));
  }
}

void Predicate::add(std::unique_ptr<Clause> clause, End end) {
  define();
  for (std::size_t place = 0; place < Clause::quick_keys; ++place) {
    keyed_places_ |= clause->keys[place].is_none() ? 0 : 1U << place;
  }
  has_rules_ = has_rules_ || !clause->is_fact;
  clause->predicate = this;
  clauses_.add(*clause, end);
  Clause& added = *clause.release();
  ++live_count_;
  for (IndexSlot& slot : indexes_) {
    if (slot.index) {
      slot.index->add(added, end);
    }
  }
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
