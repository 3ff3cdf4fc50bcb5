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

}  // namespace culprit::circuit
