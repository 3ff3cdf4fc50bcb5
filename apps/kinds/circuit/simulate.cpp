#include "apps/kinds/circuit/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <random>

#include "apps/data/csv.hpp"
#include "apps/kinds/circuit/gate_logic.hpp"
#include "base/spelling.hpp"

namespace culprit::circuit {
namespace {

/// By gate: the value at which it is stuck, or nothing if it is always wrong.
using Injected = std::map<std::size_t, std::optional<bool>>;

Injected inject(const Circuit& circuit, const Simulation& simulation, std::mt19937_64& random,
                const Warn& warn) {
  std::vector<std::string> ids(circuit.gates.size());
  std::ranges::transform(circuit.gates, ids.begin(), &Gate::id);
  Injected injected;
  for (const std::string& fault : simulation.faults) {
    const bool is_stuck = fault.ends_with("=0") || fault.ends_with("=1");
    const std::string id = fault.substr(0, fault.size() - (is_stuck ? 2 : 0));
    const auto gate = std::ranges::find(ids, id);
    if (gate == ids.end()) {
      throw InputError(fmt::format("--fault: there is no gate {}.{}", data::in_quotes(id),
                                   did_you_mean(id, ids)));
    }
    if (!injected
             .emplace(gate - ids.begin(),
                      is_stuck ? std::optional(fault.back() == '1') : std::nullopt)
             .second) {
      throw InputError(fmt::format("--fault: {} is named twice.", data::in_quotes(id)));
    }
  }
  std::vector<std::size_t> others;
  for (std::size_t gate = 0; gate < ids.size(); ++gate) {
    if (circuit.gates[gate].can_fail() && !injected.contains(gate)) {
      others.push_back(gate);
    }
  }
  if (simulation.random_faults > others.size()) {
    throw InputError(fmt::format("--random-faults: only {} gates can fail.", others.size()));
  }
  for (std::size_t count = 0; count < simulation.random_faults; ++count, others.pop_back()) {
    std::swap(others[random() % others.size()], others.back());
    const bool value = random() % 2 == 1;
    injected[others.back()] = value;
    warn(fmt::format("The gate {} is stuck at {:d}.", data::in_quotes(ids[others.back()]), value));
  }
  return injected;
}

void run(const Circuit& circuit, const Injected& injected, std::vector<Lanes>& wires) {
  for (std::size_t gate = 0; gate < circuit.gates.size(); ++gate) {
    Lanes value = output_of(circuit.gates[gate], LaneLogic(), wires);
    if (const auto fault = injected.find(gate); fault != injected.end()) {
      value = fault->second ? LaneLogic::constant(*fault->second) : ~value;
    }
    wires[index(circuit.gates[gate].output)] = value;
  }
}

std::vector<WireId> columns_of(const Circuit& circuit, bool reads_all_wires) {
  std::vector<WireId> columns = circuit.inputs;
  std::vector<bool> is_output(circuit.wires.size(), reads_all_wires);
  for (const WireId wire : circuit.outputs) {
    is_output[index(wire)] = true;
  }
  for (const Gate& gate : circuit.gates) {
    if (is_output[index(gate.output)]) {
      columns.push_back(gate.output);
    }
  }
  return columns;
}

}  // namespace

std::string simulate(const Circuit& circuit, const Simulation& simulation, const Warn& warn) {
  const std::vector<WireId> columns = columns_of(circuit, simulation.reads_all_wires);
  if (columns.empty() || simulation.tests > max_file_size / (2 * columns.size())) {
    throw InputError(columns.empty() ? "the circuit has no inputs or outputs."
                                     : "--tests: the file would be larger than can be read back.");
  }
  std::mt19937_64 random(simulation.seed);
  const Injected injected = inject(circuit, simulation, random, warn);
  std::string text;
  for (const WireId wire : columns) {
    text += data::csv_cell(circuit.wires[index(wire)]) + (wire == columns.back() ? '\n' : ',');
  }
  bool is_shown = injected.empty();
  for (std::size_t done = 0; done < simulation.tests; done += lane_count) {
    std::vector<Lanes> healthy(circuit.wires.size());
    for (const WireId wire : circuit.inputs) {
      healthy[index(wire)] = random();
    }
    std::vector<Lanes> wires = healthy;
    run(circuit, {}, healthy);
    run(circuit, injected, wires);
    for (std::size_t lane = 0; lane < std::min(lane_count, simulation.tests - done); ++lane) {
      for (const WireId wire : columns) {
        is_shown = is_shown || ((wires[index(wire)] ^ healthy[index(wire)]) >> lane & 1) != 0;
        text += (wires[index(wire)] >> lane & 1) != 0 ? '1' : '0';
        text += wire == columns.back() ? '\n' : ',';
      }
    }
  }
  if (!is_shown) {
    warn("warning: none of these tests shows the faults. Try more --tests, or another --seed.");
  }
  return text;
}

}  // namespace culprit::circuit
