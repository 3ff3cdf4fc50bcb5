/// Makes tests for a circuit, with faults put in on request.
#pragma once

#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

struct Simulation {
  std::size_t tests = 20;
  std::uint64_t seed = 1;
  /// `ID=0` and `ID=1` are stuck, and a plain `ID` is always wrong.
  std::vector<std::string> faults{};
  std::size_t random_faults = 0;  ///< More stuck gates, which `warn` names.
  bool reads_all_wires = false;
};

/// Random inputs and what they give, as CSV. Warns if no test shows the faults.
std::string simulate(const Circuit& circuit, const Simulation& simulation, const Warn& warn);

}  // namespace culprit::circuit
