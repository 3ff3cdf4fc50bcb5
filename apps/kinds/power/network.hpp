/// A power network, and what is reported of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "apps/data/graph.hpp"

namespace culprit::power {

// Nodes, plants and wires are known by their places in the network's lists.

struct Plant {
  std::string id;
  std::size_t node;
  std::optional<std::size_t> backup_for{};
  std::optional<double> prior{};
};

struct Wire {
  std::string id;
  graph::Edge ends;
  bool is_open = false;
  std::optional<double> prior{};
};

/// Ids are distinct, and backups form no circle. `NetworkBuilder` sees to that.
struct Network {
  std::string name;
  std::vector<std::string> nodes;
  std::vector<std::int64_t> customers;  ///< By node.
  std::vector<Plant> plants;
  std::vector<Wire> wires;
};

/// What a call or a meter says of a node.
struct Call {
  std::string id;  ///< A diagnosis that holds it says that the call was false.
  std::size_t observation;
  std::size_t node;
  bool has_power;
  double doubt = 0;  ///< The probability that it is false.
};

struct Faults {
  explicit Faults(const Network& network)
      : plants(network.plants.size()), wires(network.wires.size()) {}

  [[nodiscard]] bool runs(const Network& network, std::size_t plant) const {
    const std::optional<std::size_t> main = network.plants[plant].backup_for;
    return !plants[plant] && (!main || plants[*main]);
  }

  std::vector<bool> plants;
  std::vector<bool> wires;
};

/// The connected parts that closed, working wires make: for each node, the first of its own.
std::vector<std::size_t> islands(const Network& network, const Faults& faults);
/// By node.
std::vector<bool> powered_nodes(const Network& network, const Faults& faults);

}  // namespace culprit::power
