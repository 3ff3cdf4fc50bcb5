/// Chooses among explanations, and puts them in order. Both engines end here.
#pragma once

#include "abduction/problem.hpp"
#include "prolog/engine.hpp"

namespace culprit::abduction {

/// Takes subset-minimal explanations in any order. Keeps those that `selection` asks for, sorts
/// them and the abducibles, and notes in `ending` if the limit cut the list.
void rank(Answer& answer, const Selection& selection, prolog::Engine& engine);

}  // namespace culprit::abduction
