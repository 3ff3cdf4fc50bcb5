/// Chooses among explanations, and puts them in order. Both engines end here.
#pragma once

#include "abduction/problem.hpp"
#include "prolog/engine.hpp"

namespace culprit::abduction {

/// Drops each explanation that holds another. Members must be in rising order.
void keep_subset_minimal(std::vector<Explanation>& explanations);

/// Takes subset-minimal explanations in any order. Keeps those that `selection` asks for, sorts
/// them and the abducibles, and notes in `ending` if the limit cut the list.
void rank(Answer& answer, const Selection& selection, prolog::Engine& engine);

}  // namespace culprit::abduction
