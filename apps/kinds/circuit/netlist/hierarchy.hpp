/// Modules that use modules, as JSON, Verilog and BLIF have them, and how they become one circuit.
#pragma once

#include <span>

#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

inline constexpr std::size_t most_gates = 2'000'000;
inline constexpr std::size_t deepest_hierarchy = 100;

struct Cell {
  Gate gate;  ///< Without its wires.
  std::vector<std::string> inputs;
  std::string output;
  data::Place place;
  bool is_flip_flop = false;
};

struct Port {
  std::string name;  ///< In a connection, empty for the port at the same place.
  std::vector<std::string> wires;
  bool is_input = false;
};

struct Instance {
  std::string id;
  std::string module;
  std::vector<Port> connections;  ///< One without wires is left open.
  data::Place place;
};

struct Module {
  std::string name;
  data::Place place;
  std::vector<Port> ports{};
  std::vector<Cell> cells{};
  std::vector<Instance> instances{};
};

/// A gate or an inner wire goes by its path, such as `adder/half2/xor`.
Circuit flatten(std::span<const Module> modules, const Module& top, std::string name);

}  // namespace culprit::circuit
