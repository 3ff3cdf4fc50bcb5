/// A theory without variables: what the grounder makes, and the compiled engine solves.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <vector>

#include "abduction/ground/atoms.hpp"
#include "abduction/problem.hpp"

namespace culprit::abduction {

struct GroundProgram {
  struct Hypothesis {
    AtomId atom;
    StoredTerm term;
    Cost cost;
  };

  Atoms atoms;
  /// For each binding of the query's variables, their values and the atom that proves it.
  std::vector<std::pair<StoredTerm, AtomId>> answers;
  AtomId required = 0;  ///< The one that is being explained.
  std::vector<AtomId> forbidden;
  std::vector<Hypothesis> hypotheses;  ///< The minimised atoms.
  /// The observed atoms that are true, for each observation. There is at least one.
  std::vector<std::vector<AtomId>> observations;
  /// The observable predicates that grounding looked up. Facts of any other cannot change the
  /// rules.
  absl::flat_hash_set<Functor> consulted;

  /// Only for proofs: the goal that an atom stands for. An atom `'$by'(Place, Facts)` is true, and
  /// tells which clause gave a rule.
  absl::flat_hash_map<AtomId, StoredTerm> labels;

  [[nodiscard]] GroundAtom operator[](Condition condition) const { return atoms[condition]; }
};

}  // namespace culprit::abduction
