/// Which input pattern to try: two faulty copies of the circuit, whose outputs must differ.
#include <algorithm>

#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/circuit_clauses.hpp"

namespace culprit::circuit {

Separation separate(const Circuit& circuit, std::span<const Fault> first,
                    std::span<const Fault> second, const std::stop_token& stop) {
  constexpr int most_conflicts = 3000;
  abduction::SatSolver solver(stop);
  ClauseLogic logic(solver);
  std::vector<Literal> one(circuit.wires.size());
  for (const WireId wire : circuit.inputs) {
    one[index(wire)] = solver.new_variable();
  }
  std::vector<Literal> other = one;
  for (std::size_t place = 0; place < circuit.gates.size(); ++place) {
    const Gate& gate = circuit.gates[place];
    const Literal right = output_of(gate, logic, one);
    const bool is_shared = std::ranges::all_of(
        gate.inputs, [&](WireId wire) { return one[index(wire)] == other[index(wire)]; });
    one[index(gate.output)] = with_fault<ClauseLogic>(right, place, first);
    other[index(gate.output)] =
        with_fault<ClauseLogic>(is_shared ? right : output_of(gate, logic, other), place, second);
  }
  std::vector<Literal> differences;
  for (const WireId wire : circuit.outputs) {
    if (one[index(wire)] != other[index(wire)]) {
      differences.push_back(logic.differ(one[index(wire)], other[index(wire)]));
    }
  }
  solver.add(differences);

  using Outcome = Separation::Outcome;
  Separation separation{};
  const std::optional<bool> is_found = solver.solve_within(most_conflicts, {});
  if (is_found != true) {
    separation.outcome = is_found ? Outcome::Impossible : Outcome::Unknown;
    return separation;
  }
  separation.outcome = Outcome::Found;
  for (const WireId wire : circuit.inputs) {
    separation.inputs.emplace_back(circuit.wires[index(wire)], solver.is_true(one[index(wire)]));
  }
  for (const WireId wire : circuit.outputs) {
    if (const bool value = solver.is_true(one[index(wire)]);
        value != solver.is_true(other[index(wire)])) {
      separation.outputs.emplace_back(circuit.wires[index(wire)], value);
    }
  }
  return separation;
}

}  // namespace culprit::circuit
