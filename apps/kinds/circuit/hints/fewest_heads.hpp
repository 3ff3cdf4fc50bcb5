/// The smallest diagnoses of one test with known inputs, under periodic faults. The inputs fold
/// much of the circuit away, and solving the rest takes less time than grounding the theory would.
#pragma once

#include "apps/investigation/families.hpp"
#include "apps/kinds/circuit/hints/cones.hpp"

namespace culprit::circuit {

/// Only heads of cones may be faulty. A gate's place is its component. With a `limit` other than 0,
/// it finds only as many more as covering a tie is worth.
investigation::Findings find_fewest_heads(const Circuit& circuit, const Cones& cones,
                                          const Test& test, std::size_t limit,
                                          const std::stop_token& stop);

}  // namespace culprit::circuit
