/// The compiled engine: the theory is grounded, turned into clauses and given to a SAT solver.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Adds subset-minimal explanations to `answer` as it finds them, until it has all that the
/// problem's selection could keep. They come cheapest first, or when all are wanted, smallest
/// first.
void explain_by_compiling(Theory& theory, const Problem& problem, Answer& answer);

}  // namespace culprit::abduction
