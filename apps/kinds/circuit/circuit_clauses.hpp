/// Gates as clauses, for the hints and the search for input patterns.
#pragma once

#include "abduction/sat/sat_solver.hpp"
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

}  // namespace culprit::circuit
