/// What the healthy circuit does in the tests: which it reproduces, and what is wrong in the
/// others.
#pragma once

#include <span>
#include <stop_token>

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

/// Where unknown inputs leave a reading open, a SAT solver decides.
std::vector<report::Failure> find_failures(const Circuit& circuit, std::span<const Test> tests,
                                           std::span<const Block> blocks,
                                           const std::stop_token& stop);

}  // namespace culprit::circuit
