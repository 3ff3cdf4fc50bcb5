/// Gates as clauses, for the questions about one test that simulation cannot settle.
#pragma once

#include "abduction/compiled/sat_solver.hpp"
#include "apps/kinds/circuit/gate_logic.hpp"

namespace culprit::circuit {

using abduction::Literal;

class ClauseLogic {
 public:
  explicit ClauseLogic(abduction::SatSolver& solver) : solver_(solver) {}

  static Literal constant(bool value) { return Literal::constant(value); }
  static Literal negated_if(Literal a, bool negate) { return a.negated_if(negate); }
  Literal both(Literal a, Literal b);
  Literal differ(Literal a, Literal b);

 private:
  abduction::SatSolver& solver_;
};

/// A circuit in which some gates may give the wrong value.
class LooseCircuit {
 public:
  LooseCircuit(const Circuit& circuit, const std::vector<bool>& is_loose,
               const std::stop_token& stop);

  [[nodiscard]] Literal wire(WireId id) const { return wires_[index(id)]; }
  /// False for a gate that is not loose.
  [[nodiscard]] Literal is_wrong(std::size_t gate) const { return wrong_[gate]; }
  /// What its inputs call for.
  [[nodiscard]] Literal due(std::size_t gate) const { return due_[gate]; }
  /// Can it give those readings, while the literals hold?
  bool fits(const Test& test, std::vector<Literal> assumptions = {});

  abduction::SatSolver solver;

 private:
  std::vector<Literal> wires_;
  std::vector<Literal> wrong_;
  std::vector<Literal> due_;
};

}  // namespace culprit::circuit
