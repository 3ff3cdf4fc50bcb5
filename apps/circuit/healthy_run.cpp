#include "apps/circuit/healthy_run.hpp"

#include <algorithm>

#include "abduction/compiled/sat_solver.hpp"

namespace culprit::circuit {
namespace {

using abduction::Literal;

/// Every gate is a conjunction or a parity, give or take negations.
struct Shape {
  bool is_parity;
  bool negates_inputs;
  bool negates_output;
};

Shape shape_of(GateType type) {
  using Type = GateType;
  return {type == Type::Xor || type == Type::Xnor, type == Type::Or || type == Type::Nor,
          type == Type::Nand || type == Type::Or || type == Type::Xnor || type == Type::Not ||
              type == Type::Const0};
}

/// The value of a wire in 64 tests. Where it is unknown, it is in neither word.
struct Levels {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  [[nodiscard]] Levels negated_if(bool negate) const { return negate ? Levels{low, high} : *this; }
};

std::vector<Levels> simulate(const Circuit& circuit, std::span<const Test> tests) {
  constexpr Levels always{~std::uint64_t{0}, 0};
  std::vector<Levels> wires(circuit.wires.size());
  for (std::size_t lane = 0; lane < tests.size(); ++lane) {
    for (const auto [wire, value] : tests[lane]) {
      (value ? wires[index(wire)].high : wires[index(wire)].low) |= std::uint64_t{1} << lane;
    }
  }
  for (const Gate& gate : circuit.gates) {
    const Shape shape = shape_of(gate.type);
    Levels sum = always.negated_if(shape.is_parity);
    for (const WireId wire : gate.inputs) {
      const auto [high, low] = wires[index(wire)].negated_if(shape.negates_inputs);
      sum = shape.is_parity
                ? Levels{(sum.high & low) | (sum.low & high), (sum.high & high) | (sum.low & low)}
                : Levels{sum.high & high, sum.low | low};
    }
    wires[index(gate.output)] = sum.negated_if(shape.negates_output);
  }
  return wires;
}

/// The healthy circuit as clauses.
class HealthyModel {
 public:
  HealthyModel(const Circuit& circuit, const std::stop_token& stop)
      : solver_(stop), wires_(circuit.wires.size()) {
    for (const WireId wire : circuit.inputs) {
      wires_[index(wire)] = solver_.new_variable();
    }
    for (const Gate& gate : circuit.gates) {
      const Shape shape = shape_of(gate.type);
      Literal sum = Literal::constant(!shape.is_parity);
      for (const WireId wire : gate.inputs) {
        const Literal next = wires_[index(wire)].negated_if(shape.negates_inputs);
        sum = shape.is_parity ? both(~both(sum, next), ~both(~sum, ~next)) : both(sum, next);
      }
      wires_[index(gate.output)] = sum.negated_if(shape.negates_output);
    }
  }

  bool reproduces(const Test& test) {
    std::vector<Literal> readings;
    for (const auto [wire, value] : test) {
      readings.push_back(wires_[index(wire)].negated_if(!value));
    }
    return solver_.solve(readings);
  }

 private:
  Literal both(Literal a, Literal b) {
    const Literal result = solver_.new_variable();
    solver_.add({~result, a});
    solver_.add({~result, b});
    solver_.add({result, ~a, ~b});
    return result;
  }

  abduction::SatSolver solver_;
  std::vector<Literal> wires_;
};

}  // namespace

std::vector<report::Failure> find_failures(const Circuit& circuit, std::span<const Test> tests,
                                           const std::stop_token& stop) {
  constexpr std::size_t width = 64;
  std::vector<report::Failure> failures;
  std::optional<HealthyModel> model;
  std::vector<Levels> wires;
  for (std::size_t number = 0; number < tests.size(); ++number) {
    if (number % width == 0) {
      wires = simulate(circuit, tests.subspan(number, std::min(width, tests.size() - number)));
    }
    const std::uint64_t lane = std::uint64_t{1} << number % width;
    report::Failure failure{number + 1, {}};
    bool is_open = false;
    for (const auto [wire, value] : tests[number]) {
      const Levels agreement = wires[index(wire)].negated_if(!value);
      is_open = is_open || (agreement.high & lane) == 0;
      if ((agreement.low & lane) != 0) {
        failure.mismatches.push_back(
            {circuit.wires[index(wire)], value ? "0" : "1", value ? "1" : "0"});
      }
    }
    if (is_open && failure.mismatches.empty() && !model) {
      model.emplace(circuit, stop);
    }
    if (!failure.mismatches.empty() || (is_open && !model->reproduces(tests[number]))) {
      failures.push_back(std::move(failure));
    }
  }
  return failures;
}

}  // namespace culprit::circuit
