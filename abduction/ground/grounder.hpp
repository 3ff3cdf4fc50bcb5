/// Grounds a theory once, for all observations.
#pragma once

#include "abduction/ground/strata.hpp"
#include "abduction/theory.hpp"

namespace culprit::abduction {

struct Grounding {
  GroundProgram program;
  Strata strata;  ///< At first for all the answers.
};

/// Throws `Unsupported` if the theory does not ground, or is not stratified.
Grounding ground(Theory& theory, const Problem& problem);

}  // namespace culprit::abduction
