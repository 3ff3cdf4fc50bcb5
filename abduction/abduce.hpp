/// The way into the abduction layer.
#pragma once

#include "abduction/problem.hpp"
#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Finds the sets of abducibles that make the goal true in every observation, satisfy each
/// integrity constraint, and leave `ic_violated` false.
///
/// Throws `Unsupported` if no engine that may be used can answer, and `prolog::Thrown` for an
/// error in the theory. After a stop it gives what it has found. When it falls back on search, it
/// says why on `user_error`.
Answer abduce(Theory& theory, const Problem& problem);

}  // namespace culprit::abduction
