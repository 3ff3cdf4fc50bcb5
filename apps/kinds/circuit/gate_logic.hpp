/// What a logic gate computes, said once for every kind of value: bits in lanes, levels that may be
/// unknown, and literals of a solver.
#pragma once

#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

/// A wire in 64 cases at once.
using Lanes = std::uint64_t;
inline constexpr std::size_t lane_count = 64;
inline constexpr Lanes all_lanes = ~Lanes{0};

/// In each lane, that binary digit of the lane's number. Requires a digit below 6.
constexpr Lanes counting_lanes(std::size_t digit) {
  return ~(all_lanes / ((Lanes{1} << (1U << digit)) + 1));
}

struct LaneLogic {
  static Lanes constant(bool value) { return value ? all_lanes : 0; }
  static Lanes negated_if(Lanes a, bool negate) { return negate ? ~a : a; }
  static Lanes both(Lanes a, Lanes b) { return a & b; }
  static Lanes differ(Lanes a, Lanes b) { return a ^ b; }
};

/// `input` gives the value at a pin. Any gate but a table is a conjunction or a parity, give or
/// take negations.
template <typename Logic, typename Input>
auto gate_value(const Gate& gate, Logic&& logic, const Input& input) {
  using Type = GateType;
  const Type type = gate.type;
  const bool is_parity = type == Type::Xor || type == Type::Xnor;
  auto value = logic.constant(!is_parity);
  for (const std::string& row : gate.rows) {
    auto matches = logic.constant(true);
    for (std::size_t pin = 0; pin < row.size(); ++pin) {
      matches = row[pin] == '-'
                    ? matches
                    : logic.both(matches, logic.negated_if(input(pin), row[pin] == '0'));
    }
    value = logic.both(value, logic.negated_if(matches, true));
  }
  if (type == Type::Table) {
    return logic.negated_if(value, gate.value);
  }
  for (std::size_t pin = 0; pin < gate.inputs.size(); ++pin) {
    const auto next = logic.negated_if(input(pin), type == Type::Or || type == Type::Nor);
    value = is_parity ? logic.differ(value, next) : logic.both(value, next);
  }
  return logic.negated_if(value, type == Type::Nand || type == Type::Or || type == Type::Xnor ||
                                     type == Type::Not || type == Type::Const0);
}

/// The same, from the values of all wires.
template <typename Logic, typename Value>
Value output_of(const Gate& gate, Logic&& logic, const std::vector<Value>& wires) {
  return gate_value(gate, logic, [&](std::size_t pin) { return wires[index(gate.inputs[pin])]; });
}

}  // namespace culprit::circuit
