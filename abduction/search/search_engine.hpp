/// The search engine: the theory runs as Prolog, with its abducibles as CHR constraints.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Adds to `answer`, as it goes, the minimal sets that proofs of the goal assume.
void explain_by_search(Theory& theory, const Problem& problem, Answer& answer);

}  // namespace culprit::abduction
