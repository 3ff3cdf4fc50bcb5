/// Why a problem has no explanation: a minimal part of it that has none.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduction {

struct Contradiction {
  struct Constraint {
    StoredTerm clause;
    prolog::SourceLine line;
  };

  std::vector<Term> goals;  ///< Conjuncts of the problem's goal.
  std::vector<Constraint> constraints;
  std::vector<std::size_t> observations;  ///< Places in the problem's list.
  /// False if some part was kept only because the engine could not tell how things are without it.
  bool is_minimal = true;
};

/// Requires that `problem.method` is the engine that found no explanation.
Contradiction find_contradiction(Theory& theory, const Problem& problem);

}  // namespace culprit::abduction
