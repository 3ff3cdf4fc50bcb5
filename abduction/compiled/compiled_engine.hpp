/// The compiled engine: the theory is grounded, turned into clauses and given to a SAT solver.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Adds to `answer`, for each binding of the query, the explanations that the problem's selection
/// could keep.
void explain_by_compiling(Theory& theory, const Problem& problem, Answer& answer);

}  // namespace culprit::abduction
