/// What the healthy circuit does in the tests: which it reproduces, and what is wrong in the
/// others.
#pragma once

#include <span>

#include "apps/kinds/circuit/gate_logic.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::circuit {

/// The value of a wire in 64 tests. Where it is unknown, it is in neither word.
struct Levels {
  Lanes high = 0;
  Lanes low = 0;

  [[nodiscard]] Lanes known() const { return high | low; }
};

/// By wire.
struct Block {
  Lanes lanes;  ///< Those that have a test.
  std::vector<Levels> read;
  std::vector<Levels> healthy;
};

/// The tests, 64 to a block.
std::vector<Block> run_healthy(const Circuit& circuit, std::span<const Test> tests);
bool knows_all_inputs(const Circuit& circuit, std::span<const Block> blocks);

/// Nothing if unknown inputs leave a reading open, which simulation cannot judge.
std::optional<std::vector<report::Failure>> simulated_failures(const Circuit& circuit,
                                                               std::span<const Test> tests,
                                                               std::span<const Block> blocks);

}  // namespace culprit::circuit
