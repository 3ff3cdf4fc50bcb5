/// A circuit of logic gates, and the results of tests on it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "apps/data/place.hpp"

namespace culprit::circuit {

enum class WireId : std::uint32_t {};
constexpr std::size_t index(WireId wire) { return static_cast<std::size_t>(wire); }

enum class GateType : std::uint8_t {
  And,
  Nand,
  Or,
  Nor,
  Xor,
  Xnor,
  Buf,
  Not,
  Const0,
  Const1,
  Table,
  Adder,
  Multiplier
};
constexpr bool is_arithmetic(GateType type) { return type >= GateType::Adder; }

/// As models and the theory spell it.
std::string_view name_of(GateType type);
/// In any case, and also by the names that netlists use. Throws `InputError` for an unknown one.
GateType gate_type_named(std::string_view name, const data::Place& place);

struct Gate {
  std::string id;
  GateType type;
  std::vector<WireId> inputs;
  WireId output;
  std::optional<double> prior;
  /// A table gives `value` when its inputs match one of the rows, each of `0`, `1` and `-`.
  std::vector<std::string> rows{};
  bool value = true;

  [[nodiscard]] bool can_fail() const { return prior != 0.0; }
};

/// Gives a table its plain type, if it has one.
void simplify_table(Gate& gate);

/// A flip-flop. Its output has become an input of the circuit, and its input an output.
struct ScanCell {
  std::string id;
  WireId input;
  WireId output;
  bool is_only_view = true;  ///< No other cell reads its input, nor is that an output anyway.
};

/// Each wire is an input or the output of exactly one gate. `CircuitBuilder` sees to that.
struct Circuit {
  std::string name;
  std::vector<std::string> wires;
  std::vector<WireId> inputs;
  std::vector<WireId> outputs;
  std::vector<Gate> gates;  ///< Each after those that feed it.
  std::vector<ScanCell> scan_cells{};

  /// Its wires carry numbers, and not bits. No circuit has both.
  [[nodiscard]] bool is_over_numbers() const {
    return !gates.empty() && is_arithmetic(gates[0].type);
  }
};

/// What reports call an input that may be defective.
inline std::string input_id(const Circuit& circuit, WireId wire) {
  return "input:" + circuit.wires[index(wire)];
}

struct Reading {
  WireId wire;
  bool value;
};

/// Any wire may be read, and any input may be unknown.
using Test = std::vector<Reading>;

/// The same over numbers. A value is exact, such as `7` or `-5/2`.
struct NumberReading {
  WireId wire;
  std::string value;
};
using NumberTest = std::vector<NumberReading>;

struct Tests {
  std::vector<Test> of_bits;
  std::vector<NumberTest> of_numbers{};  ///< In their place, if the circuit is over numbers.

  [[nodiscard]] std::size_t count() const { return of_bits.size() + of_numbers.size(); }
};

}  // namespace culprit::circuit
