/// Reads the proof of an explanation off the ground program.
#pragma once

#include "abduction/compiled/encoding.hpp"

namespace culprit::abduction {

/// Sets `whole` in each. Requires a program that was grounded for proofs.
void add_proofs(const Grounding& grounding, const Encoding& encoding,
                std::span<Explanation> explanations, const Answer& answer, Engine& engine);

}  // namespace culprit::abduction
