/// Puts a circuit together from names, and checks it. Every reader goes through this.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

/// Parts may come in any order. Each method throws `InputError` for what is wrong.
class CircuitBuilder {
 public:
  void reserve(std::size_t gates);
  void add_input(std::string_view name, const data::Place& place);
  void add_output(std::string_view name, data::Place place);
  /// A tester can set a flip-flop's output and read its input.
  void add_scan_cell(std::string id, std::string_view input, std::string_view output,
                     const data::Place& place);
  /// `place` should name the gate.
  void add_gate(Gate gate, data::Place place);
  WireId wire(std::string_view name);

  /// Refuses wires that nothing drives, and cycles.
  Circuit finish(std::string name);

 private:
  struct Driver {
    bool is_input = false;
    std::optional<std::size_t> gate;
  };

  static void check_arity(const Gate& gate, const data::Place& place);
  void check_driven(WireId wire, std::string_view role, const data::Place& place) const;
  [[nodiscard]] std::string shown(WireId wire) const;
  void sort_gates();

  Circuit circuit_;
  absl::flat_hash_map<std::string, WireId> wire_ids_;
  absl::flat_hash_map<std::string, std::size_t> gate_ids_;
  std::vector<Driver> drivers_;
  std::vector<data::Place> gate_places_;
  std::vector<data::Place> output_places_;
};

}  // namespace culprit::circuit
