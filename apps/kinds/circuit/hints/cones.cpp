#include "apps/kinds/circuit/hints/cones.hpp"

#include <algorithm>

namespace culprit::circuit {

/// Gates are in order, so a gate's dominators come after it, and two chains of them are met by
/// moving up the earlier one. All end at `reader`, which stands for whoever reads the wires.
Cones::Cones(const Circuit& circuit, std::span<const Block> blocks)
    : circuit_(circuit), heads_(circuit.gates.size(), unheard), members_(heads_.size()) {
  const std::size_t reader = heads_.size();
  std::vector<std::size_t> dominator_of(circuit.wires.size(), unheard);
  for (const Block& block : blocks) {
    for (std::size_t wire = 0; wire < dominator_of.size(); ++wire) {
      dominator_of[wire] = block.read[wire].known() != 0 ? reader : dominator_of[wire];
    }
  }
  const auto above = [&](std::size_t gate) {
    return dominator_of[index(circuit.gates[gate].output)];
  };
  for (std::size_t gate = reader; gate-- > 0;) {
    if (above(gate) == unheard) {
      continue;
    }
    const bool is_under_head =
        above(gate) != reader && circuit.gates[heads_[above(gate)]].can_fail();
    heads_[gate] = is_under_head ? heads_[above(gate)] : gate;
    for (const WireId wire : circuit.gates[gate].inputs) {
      std::size_t& common = dominator_of[index(wire)];
      common = common == unheard ? gate : common;
      for (std::size_t own = gate; own != common && common != reader;) {
        own < common ? own = above(own) : common = above(common);
      }
    }
  }
  for (std::size_t gate = 0; gate < reader; ++gate) {
    if (is_heard(gate)) {
      members_[heads_[gate]].push_back(gate);
    }
  }
}

/// Each lane tries one member of a cone. Only the head is read outside it.
std::vector<std::vector<std::size_t>> Cones::stand_ins(std::span<const std::size_t> heads,
                                                       const Test& test) const {
  const std::vector<Gate>& gates = circuit_.gates;
  std::vector<Lanes> wires(circuit_.wires.size());
  for (const auto [wire, value] : test) {
    wires[index(wire)] = LaneLogic::constant(value);
  }
  std::vector<bool> is_wrong(gates.size());
  for (const std::size_t head : heads) {
    is_wrong[head] = true;
  }
  for (std::size_t gate = 0, last = heads.empty() ? 0 : std::ranges::max(heads);
       gate <= last && gate < gates.size(); ++gate) {
    wires[index(gates[gate].output)] =
        output_of(gates[gate], LaneLogic(), wires) ^ LaneLogic::constant(is_wrong[gate]);
  }
  std::vector<std::vector<std::size_t>> all;
  for (const std::size_t head : heads) {
    const std::vector<std::size_t>& members = members_[head];
    const Lanes wanted = wires[index(gates[head].output)];
    std::vector<std::size_t>& own = all.emplace_back();
    for (std::size_t start = 0; start < members.size(); start += lane_count) {
      for (std::size_t place = 0; place < members.size(); ++place) {
        const Gate& gate = gates[members[place]];
        wires[index(gate.output)] = output_of(gate, LaneLogic(), wires) ^
                                    (place - start < lane_count ? Lanes{1} << (place - start) : 0);
      }
      const Lanes alike = ~(wires[index(gates[head].output)] ^ wanted);
      for (std::size_t place = start; place < std::min(members.size(), start + lane_count);
           ++place) {
        if ((alike >> (place - start) & 1) != 0 && gates[members[place]].can_fail()) {
          own.push_back(members[place]);
        }
      }
    }
    wires[index(gates[head].output)] = wanted;
  }
  return all;
}

}  // namespace culprit::circuit
