#include "pfc/fact_base.hpp"

#include <algorithm>

#include "prolog/term/inspect.hpp"

namespace culprit::pfc {
namespace {

std::uint32_t hash_of(const StoredTerm& image) {
  return static_cast<std::uint32_t>(prolog::hash_cells(image.image()));
}

/// With a like amount for the triggers, whose bindings are parts of facts.
std::size_t bytes_of(const prolog::Clause& clause) {
  return sizeof(clause) + 2 * clause.stored.image().size_bytes();
}

void sort_by_birth(std::vector<Id<Fact>>& facts, const Network& network) {
  const auto is_older = [&](Id<Fact> a, Id<Fact> b) {
    return network.facts[a].born < network.facts[b].born;
  };
  if (!std::is_sorted(facts.begin(), facts.end(), is_older)) {
    std::sort(facts.begin(), facts.end(), is_older);
  }
}

std::vector<Id<Fact>> facts_in(const Index& index, Term pattern) {
  std::vector<Id<Fact>> facts;
  index.any_fact(index.find(pattern), [&](Id<Fact> fact) {
    facts.push_back(fact);
    return false;
  });
  return facts;
}

}  // namespace

Relation::Relation(FactBase& base, prolog::Predicate& predicate)
    : base_(base), predicate_(predicate) {
  indexes_.emplace_back(base.network_, 0);
  predicate.watcher = this;
  for (auto cursor = predicate.all_clauses(base.engine_.database().generation());
       !cursor.is_done();) {
    Relation::note_added(cursor.take());
  }
}

bool Relation::has_prolog_rules() const {
  const prolog::Predicate* imported = predicate_.target();
  return prolog_rule_count_ > 0 || predicate_.builtin() != nullptr ||
         (imported != nullptr && !imported->module().is_library);
}

std::vector<Id<Fact>> Relation::all() const { return facts_in(indexes_.front(), "true"_atom); }

std::vector<Id<Trigger>> Relation::waiting_triggers() const {
  std::vector<Id<Trigger>> waiting;
  for (const Index& index : indexes_) {
    index.find_triggers({}, waiting);
  }
  const Pool<Trigger>& triggers = base_.network_.triggers;
  std::sort(waiting.begin(), waiting.end(),
            [&](Id<Trigger> a, Id<Trigger> b) { return triggers[a].born < triggers[b].born; });
  return waiting;
}

Index& Relation::index_for(Term pattern) {
  const Places places = ground_places(pattern);
  for (Index& index : indexes_) {
    if (index.places() == places) {
      return index;
    }
  }
  Index& index = indexes_.emplace_back(base_.network_, places);
  prolog::Heap& heap = base_.engine_.heap();
  Term* const top = heap.top();
  for (const Id<Fact> fact : all()) {
    index.add(fact, base_.parts_of(fact).head);
    heap.reset(top);
  }
  return index;
}

std::vector<Id<Fact>> Relation::candidates(Term pattern) {
  std::vector<Id<Fact>> facts = facts_in(index_for(pattern), pattern);
  sort_by_birth(facts, base_.network_);
  return facts;
}

void Relation::note_added(prolog::Clause& clause) {
  if (base_.is_changing_clauses_) {
    return;
  }
  if (!clause.is_fact) {
    ++prolog_rule_count_;
    return;
  }
  prolog::Heap& heap = base_.engine_.heap();
  Term* const top = heap.top();
  base_.network_.facts[base_.adopt(*this, clause, clause.restore(heap).head)].is_given = true;
  heap.reset(top);
}

void Relation::note_erased(prolog::Clause& clause) {
  if (base_.is_changing_clauses_) {
    return;
  }
  if (clause.note == 0) {
    --prolog_rule_count_;
  } else {
    base_.on_retracted({clause.note});
  }
}

FactBase::FactBase(Engine& engine, Network& network)
    : engine_(engine),
      network_(network),
      by_image_(0, Hash{}, Equal{&network}),
      actions_(&hidden_relation("$pfc_action")),
      proofs_(&hidden_relation("$pfc_proof")) {}

Relation& FactBase::hidden_relation(std::string_view name) {
  prolog::Predicate& predicate = engine_.database().system().predicate({engine_.atom(name), 1});
  return relations_.emplace_back(*this, predicate);
}

Relation* FactBase::find_relation(Functor functor) const {
  const auto found = by_functor_.find(functor);
  return found != by_functor_.end() ? found->second : nullptr;
}

Relation& FactBase::relation(Functor functor) {
  if (Relation* known = find_relation(functor)) {
    return *known;
  }
  prolog::Database& database = engine_.database();
  Relation& made = relations_.emplace_back(*this, database.definable(database.user(), functor));
  return *by_functor_.emplace(functor, &made).first->second;
}

void FactBase::declare(Relation& relation) {
  if (!std::exchange(relation.predicate_.is_dynamic, true)) {
    relation.predicate_.define();
  }
}

Id<Fact> FactBase::find(prolog::Clause::Parts parts) {
  prolog::Heap& heap = engine_.heap();
  scratch_.assign(
      parts.body == "true"_atom ? parts.head : heap.compound(":-"_atom, {parts.head, parts.body}),
      heap);
  const auto found = by_image_.find(Sought{scratch_, hash_of(scratch_)});
  return found != by_image_.end() ? found->fact : Id<Fact>{};
}

Id<Fact> FactBase::intern(Relation& relation, prolog::Clause::Parts parts,
                          const Origin* written_at) {
  if (const Id<Fact> known = find(parts)) {
    return known;
  }
  declare(relation);
  prolog::Database& database = engine_.database();
  const prolog::SourceLine line = written_at != nullptr
                                      ? prolog::SourceLine{written_at->file, written_at->line}
                                      : prolog::SourceLine{};
  is_changing_clauses_ = true;
  prolog::Clause& clause = database.add_clause({relation.predicate_, database.user(), parts},
                                               prolog::End::Back, line, engine_.heap());
  is_changing_clauses_ = false;
  return adopt(relation, clause, parts.head);
}

Id<Fact> FactBase::adopt(Relation& relation, prolog::Clause& clause, Term head) {
  const Id<Fact> id = network_.facts.make({&clause, &relation, ++network_.clock});
  clause.note = id.place;
  clause_bytes_ += bytes_of(clause);
  by_image_.insert({id, hash_of(clause.stored)});
  for (Index& index : relation.indexes_) {
    index.add(id, head);
  }
  return id;
}

void FactBase::erase(Id<Fact> id) {
  Fact& fact = network_.facts[id];
  while (const Id<Entry> entry = fact.entries) {
    fact.entries = network_.entries[entry].next_of_fact;
    network_.buckets[network_.entries[entry].bucket].index->remove(entry);
  }
  by_image_.erase(Member{id, hash_of(fact.clause->stored)});
  clause_bytes_ -= bytes_of(*fact.clause);
  is_changing_clauses_ = true;
  engine_.database().erase(*fact.clause);
  is_changing_clauses_ = false;
  network_.facts.free(id);
  if (engine_.database().should_reclaim()) {
    engine_.heap().ring();
  }
}

std::vector<Id<Fact>> FactBase::all() const {
  std::vector<Id<Fact>> facts;
  facts.reserve(by_image_.size());
  for (const Member member : by_image_) {
    facts.push_back(member.fact);
  }
  sort_by_birth(facts, network_);
  return facts;
}

prolog::Clause::Parts FactBase::parts_of(Id<Fact> fact) const {
  return network_.facts[fact].clause->restore(engine_.heap());
}

Term FactBase::term_of(Id<Fact> fact) const {
  const auto [head, body] = parts_of(fact);
  if (const Relation* relation = network_.facts[fact].relation; is_hidden(network_.facts[fact])) {
    return relation == actions_ ? engine_.heap().compound("{}"_atom, {head.arg(0)}) : head.arg(0);
  }
  return body == "true"_atom ? head : engine_.heap().compound("/"_atom, {head, body});
}

}  // namespace culprit::pfc
