/// Chooses among explanations, and puts them in order. Both engines end here.
#pragma once

#include "abduction/problem.hpp"
#include "prolog/engine.hpp"

namespace culprit::abduction {

/// Takes subset-minimal explanations in any order. Keeps those that `selection` asks for, sorts
/// them and the abducibles, and notes in `ending` if the limit cut the list.
void rank(Answer& answer, const Selection& selection, prolog::Engine& engine);

/// How many explanations past the limit are worth finding, to cover a tie among those that have
/// `size` members. The tie for first place matters most, and a small problem can afford more.
std::size_t tie_allowance(std::size_t size, bool is_for_first, std::size_t clause_count);

}  // namespace culprit::abduction
