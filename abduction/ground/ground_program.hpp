/// A theory without variables: what the grounder makes, and the compiled engine solves.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "abduction/problem.hpp"

namespace culprit::abduction {

/// Atoms count from 1.
using AtomId = std::int32_t;
/// An atom, or its negative for "not".
using Condition = std::int32_t;

struct GroundAtom {
  enum class Kind : std::uint8_t {
    Derived,         ///< True exactly when its rules make it so.
    Minimised,       ///< An abducible that explanations list.
    Shared,          ///< Any other that holds across observations.
    PerObservation,  ///< One that each observation may assume for itself.
    Observed,        ///< Given by each observation.
  };

  Kind kind = Kind::Derived;
  /// The bodies of its rules, each followed by 0.
  std::vector<Condition> bodies{};

  template <typename Visit>
  void for_each_body(const Visit& visit) const {
    for (std::size_t start = 0, end = 0; end < bodies.size(); ++end) {
      if (bodies[end] == 0) {
        visit(std::span(bodies).subspan(start, end - start));
        start = end + 1;
      }
    }
  }
};

struct GroundProgram {
  struct Hypothesis {
    AtomId atom;
    StoredTerm term;
    Cost cost;
  };

  /// The first is not used. As it has no rules, it stands for false.
  std::vector<GroundAtom> atoms{1};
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

  [[nodiscard]] const GroundAtom& operator[](Condition condition) const {
    return atoms[static_cast<std::size_t>(std::abs(condition))];
  }
  GroundAtom& operator[](AtomId atom) { return atoms[static_cast<std::size_t>(atom)]; }
};

}  // namespace culprit::abduction
