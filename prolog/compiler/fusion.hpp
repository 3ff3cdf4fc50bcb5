/// The compiler's last pass: common runs of instructions become one.
#pragma once

#include "prolog/compiler/instruction.hpp"

namespace culprit::prolog {

/// Changes only the operation of the first instruction of a run. The fused operation reads its
/// operands from the others, which stay as they are, so no jump needs mending.
void fuse(std::span<Instruction> code);

}  // namespace culprit::prolog
