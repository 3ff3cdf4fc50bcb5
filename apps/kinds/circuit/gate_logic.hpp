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

/// The value of a wire in many tests, one in each bit. Where it is unknown, it is in neither word.
template <typename Word>
struct LevelsIn {
  Word high{};
  Word low{};

  [[nodiscard]] Word known() const { return high | low; }
  friend bool operator==(const LevelsIn&, const LevelsIn&) = default;
};

template <typename Word>
struct LevelLogicIn {
  using Value = LevelsIn<Word>;

  [[gnu::always_inline]] static Value constant(bool value) {
    return negated_if({~Word{}, Word{}}, !value);
  }
  static Value negated_if(const Value& a, bool negate) { return negate ? Value{a.low, a.high} : a; }
  static Value both(const Value& a, const Value& b) { return {a.high & b.high, a.low | b.low}; }
  static Value differ(const Value& a, const Value& b) {
    return {(a.high & b.low) | (a.low & b.high), (a.high & b.high) | (a.low & b.low)};
  }
};

/// Any gate but a table is a conjunction or a parity, give or take negations. `input` gives the
/// value at a pin.
template <typename Logic, typename Input>
[[gnu::always_inline]] inline auto plain_value(GateType type, std::size_t pin_count, Logic&& logic,
                                               const Input& input) {
  using enum GateType;
  auto value = logic.constant(type != Xor && type != Xnor);
  if (type == Xor || type == Xnor) {
    for (std::size_t pin = 0; pin < pin_count; ++pin) {
      value = logic.differ(value, input(pin));
    }
  } else if (type == Or || type == Nor) {
    for (std::size_t pin = 0; pin < pin_count; ++pin) {
      value = logic.both(value, logic.negated_if(input(pin), true));
    }
  } else {
    for (std::size_t pin = 0; pin < pin_count; ++pin) {
      value = logic.both(value, input(pin));
    }
  }
  return logic.negated_if(
      value, type == Nand || type == Or || type == Xnor || type == Not || type == Const0);
}

/// The same for any gate.
template <typename Logic, typename Input>
auto gate_value(const Gate& gate, Logic&& logic, const Input& input) {
  if (gate.type != GateType::Table) {
    return plain_value(gate.type, gate.inputs.size(), logic, input);
  }
  auto misses_all = logic.constant(true);
  for (const std::string& row : gate.rows) {
    auto matches = logic.constant(true);
    for (std::size_t pin = 0; pin < row.size(); ++pin) {
      matches = row[pin] == '-'
                    ? matches
                    : logic.both(matches, logic.negated_if(input(pin), row[pin] == '0'));
    }
    misses_all = logic.both(misses_all, logic.negated_if(matches, true));
  }
  return logic.negated_if(misses_all, gate.value);
}

/// The same, from the values of all wires.
template <typename Logic, typename Value>
Value output_of(const Gate& gate, Logic&& logic, const std::vector<Value>& wires) {
  return gate_value(gate, logic, [&](std::size_t pin) { return wires[index(gate.inputs[pin])]; });
}

}  // namespace culprit::circuit
