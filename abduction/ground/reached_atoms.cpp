#include "abduction/ground/reached_atoms.hpp"

#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

/// A hash of those of the first 64 arguments that have a bit in `places`.
std::uint64_t hash_at(Term atom, std::uint64_t places) {
  std::uint64_t hash = 0;
  for (; places != 0; places &= places - 1) {
    const Term arg = atom.arg(static_cast<std::size_t>(std::countr_zero(places)));
    hash =
        prolog::mix_hash(hash, arg.has_cell() ? prolog::ground_hash(arg).value_or(0) : arg.bits());
  }
  return hash;
}

GroundAtom::Kind kind_for(std::optional<Role> role) {
  using Kind = GroundAtom::Kind;
  if (role == Role::Observable) {
    return Kind::Observed;
  }
  return role == Role::Abducible ? Kind::Shared : Kind::PerObservation;
}

}  // namespace

ReachedAtoms::Relation& ReachedAtoms::relation(Functor functor) {
  const auto known = relations_.find(functor);
  return known != relations_.end()
             ? known->second
             : relations_.emplace(functor, Relation{kind_for(theory_.role_of(functor))})
                   .first->second;
}

void ReachedAtoms::add(const prolog::TermKey& key, Relation& relation, AtomId atom) {
  relation.members.push_back(terms_.insert(key));
  atoms_.push_back(atom);
}

Term ReachedAtoms::candidates(Relation& relation, Term pattern) {
  std::uint64_t places = 0;
  for (std::size_t place = 0; place < std::min<std::size_t>(pattern.arity(), 64); ++place) {
    places |= prolog::is_ground(pattern.arg(place)) ? std::uint64_t{1} << place : 0;
  }
  Relation::Index& index = relation.indexes[places];
  for (Term* const top = heap_.top(); index.size < relation.members.size(); heap_.reset(top)) {
    const prolog::TermSet::Id id = relation.members[index.size++];
    index.by_hash[hash_at(terms_.restore(id, heap_), places)].push_back(id);
  }
  Term list = prolog::nil_atom;
  if (const auto found = index.by_hash.find(hash_at(pattern, places));
      found != index.by_hash.end()) {
    for (auto id = found->second.rbegin(); id != found->second.rend(); ++id) {
      const Term term = terms_.restore(*id, heap_);
      list = heap_.cons(heap_.compound("-"_atom, {term, Term::integer(atoms_[*id])}), list);
    }
  }
  return list;
}

void ReachedAtoms::add_costs(const Problem& problem, GroundProgram& program) {
  using Kind = GroundAtom::Kind;
  struct Predicate {
    bool is_minimised;
    bool may_have_cost;
  };
  absl::flat_hash_map<Functor, Predicate> predicates;
  program.hypotheses.reserve(static_cast<std::size_t>(std::ranges::count_if(
      atoms_, [&](AtomId atom) { return program[atom].kind == Kind::Shared; })));
  Term* const top = heap_.top();
  for (prolog::TermSet::Id id = 0; id < atoms_.size(); ++id, heap_.reset(top)) {
    const AtomId atom = atoms_[id];
    if (program[atom].kind != Kind::Shared) {
      continue;
    }
    const Term term = terms_.restore(id, heap_);
    const auto [entry, is_new] = predicates.try_emplace(term.functor());
    if (is_new) {
      entry->second = {theory_.is_minimised(term, problem), theory_.may_have_cost(term.functor())};
    }
    const auto [is_minimised, may_have_cost] = entry->second;
    const Standing standing =
        is_minimised && problem.standing ? problem.standing(term) : Standing::Usual;
    const std::optional<Cost> cost =
        may_have_cost && standing != Standing::Counted ? theory_.cost_of(term) : to_cost(1);
    if (!cost) {
      program.atoms.set_kind(atom, Kind::Derived);  // With no rules, it is false.
    } else if (is_minimised && standing != Standing::Free) {
      program.atoms.set_kind(atom, Kind::Minimised);
      program.hypotheses.push_back({atom, StoredTerm(term, heap_), *cost});
    }
  }
}

absl::flat_hash_set<Functor> ReachedAtoms::consulted() const {
  absl::flat_hash_set<Functor> functors;
  for (const auto& [functor, relation] : relations_) {
    if (relation.is_consulted && relation.kind == GroundAtom::Kind::Observed) {
      functors.insert(functor);
    }
  }
  return functors;
}

}  // namespace culprit::abduction
