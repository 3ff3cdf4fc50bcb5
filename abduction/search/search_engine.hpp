/// The search engine: the theory runs as Prolog, with its abducibles as CHR constraints.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Adds to `answer`, as it goes, what each proof of the goal assumes. Not all of that is minimal.
void explain_by_search(Theory& theory, const Problem& problem, Answer& answer);

}  // namespace culprit::abduction
