#include "apps/kinds/circuit/circuit_clauses.hpp"

namespace culprit::circuit {

Literal ClauseLogic::both(Literal a, Literal b) {
  if (a == constant(true) || b == constant(false) || a == b) {
    return b;
  }
  if (b == constant(true) || a == constant(false)) {
    return a;
  }
  const Literal result = solver_.new_variable();
  solver_.add({~result, a});
  solver_.add({~result, b});
  solver_.add({result, ~a, ~b});
  return result;
}

Literal ClauseLogic::differ(Literal a, Literal b) {
  if (a.is_constant() || b.is_constant()) {
    return a.is_constant() ? b.negated_if(a == constant(true)) : a.negated_if(b == constant(true));
  }
  const Literal result = solver_.new_variable();
  solver_.add({~result, a, b});
  solver_.add({~result, ~a, ~b});
  solver_.add({result, ~a, b});
  solver_.add({result, a, ~b});
  return result;
}

LooseCircuit::LooseCircuit(const Circuit& circuit, const std::vector<bool>& is_loose,
                           const std::stop_token& stop)
    : solver(stop), wires_(circuit.wires.size()) {
  ClauseLogic logic(solver);
  for (const WireId input : circuit.inputs) {
    wires_[index(input)] = solver.new_variable();
  }
  for (const Gate& gate : circuit.gates) {
    wrong_.push_back(is_loose[wrong_.size()] ? solver.new_variable() : Literal::constant(false));
    due_.push_back(output_of(gate, logic, wires_));
    wires_[index(gate.output)] = logic.differ(due_.back(), wrong_.back());
  }
}

bool LooseCircuit::fits(const Test& test, std::vector<Literal> assumptions) {
  for (const auto [id, value] : test) {
    assumptions.push_back(wire(id).negated_if(!value));
  }
  return solver.solve(assumptions);
}

}  // namespace culprit::circuit
