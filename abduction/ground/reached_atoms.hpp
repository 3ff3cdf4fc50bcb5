/// The abducibles and observed facts that grounding has come upon.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <absl/container/node_hash_map.h>

#include "abduction/ground/ground_program.hpp"
#include "abduction/theory.hpp"
#include "prolog/term/term_set.hpp"

namespace culprit::abduction {

using TableId = prolog::TermSet::Id;
/// The tables that have read something to its end, and so must hear if it grows.
using Readers = absl::InlinedVector<TableId, 2>;

class ReachedAtoms {
 public:
  /// Those of one predicate.
  struct Relation {
    struct Index {
      std::size_t size = 0;  ///< So many members have been entered.
      absl::flat_hash_map<std::uint64_t, absl::InlinedVector<prolog::TermSet::Id, 2>> by_hash;
    };
    GroundAtom::Kind kind;
    std::vector<prolog::TermSet::Id> members{};
    absl::flat_hash_map<std::uint64_t, Index> indexes{};  ///< By the set of ground arguments.
    Readers readers{};
    bool is_consulted = false;
  };

  explicit ReachedAtoms(Theory& theory) : theory_(theory), heap_(theory.engine().heap()) {}

  Relation& relation(Functor functor);
  /// 0 if it has not been reached.
  [[nodiscard]] AtomId find(const prolog::TermKey& key) const {
    const auto id = terms_.find(key);
    return id ? atoms_[*id] : 0;
  }
  /// Requires a new term.
  void add(const prolog::TermKey& key, Relation& relation, AtomId atom);
  /// A list of `Term-Atom` that holds all those that match a pattern with variables.
  Term candidates(Relation& relation, Term pattern);

  /// Makes hypotheses of the abducibles that are minimised, and makes those with a prior of 0
  /// false. It asks the theory, and so is put off until no clause is running.
  void add_costs(const Problem& problem, GroundProgram& program);
  /// The observable predicates that have been looked up.
  [[nodiscard]] absl::flat_hash_set<Functor> consulted() const;

 private:
  Theory& theory_;
  prolog::Heap& heap_;
  prolog::TermSet terms_;
  std::vector<AtomId> atoms_;  // By term.
  absl::node_hash_map<Functor, Relation> relations_;
};

}  // namespace culprit::abduction
