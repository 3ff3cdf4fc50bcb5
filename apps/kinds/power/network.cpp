#include "apps/kinds/power/network.hpp"

namespace culprit::power {

std::vector<std::size_t> islands(const Network& network, const Faults& faults) {
  std::vector<graph::Edge> conducting;
  for (std::size_t wire = 0; wire < network.wires.size(); ++wire) {
    if (!network.wires[wire].is_open && !faults.wires[wire]) {
      conducting.push_back(network.wires[wire].ends);
    }
  }
  return graph::components(network.nodes.size(), conducting);
}

std::vector<bool> powered_nodes(const Network& network, const Faults& faults) {
  const std::vector<std::size_t> island = islands(network, faults);
  std::vector<bool> powered(network.nodes.size());
  for (std::size_t plant = 0; plant < network.plants.size(); ++plant) {
    if (faults.runs(network, plant)) {
      powered[island[network.plants[plant].node]] = true;
    }
  }
  for (std::size_t node = 0; node < powered.size(); ++node) {
    powered[node] = powered[island[node]];
  }
  return powered;
}

}  // namespace culprit::power
