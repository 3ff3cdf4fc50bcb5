/// The gates that explain every test alone, by simulating each wrong value in 64 tests at once.
#pragma once

#include "apps/investigation/options.hpp"
#include "apps/kinds/circuit/hints/cones.hpp"

namespace culprit::circuit {

/// Requires all inputs known, a failing test, and one of the three fault models of the theory.
std::vector<std::size_t> find_single_faults(const Circuit& circuit, std::span<const Block> blocks,
                                            const investigation::Options& options);

}  // namespace culprit::circuit
