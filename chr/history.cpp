#include "chr/history.hpp"

#include <algorithm>

namespace culprit::chr {

bool is_first_firing(Term firing, Suspension active, bool is_predictable, Engine& engine) {
  const std::span<Term> entry = firing.args();
  Suspension newest = active;
  bool are_ground = true;
  for (Term& each : entry.subspan(1)) {
    const Suspension suspension(each.deref());
    newest = suspension.id() > newest.id() ? suspension : newest;
    are_ground = are_ground && !suspension.has(Suspension::had_variables);
    each = Term::count(suspension.id());  // The record must not keep the constraints alive.
  }
  if (are_ground && is_predictable) {
    return newest.id() == active.id();
  }
  // The newest holds the record, which so goes when it goes.
  for (Term rest = newest.history(); rest.is_cons(); rest = rest.cell()[1]) {
    const std::span<Term> other = rest.cell()[0].args();
    if (std::equal(entry.begin(), entry.end(), other.begin(), other.end())) {
      return false;
    }
  }
  engine.trail().assign(newest.history(), engine.heap().cons(firing, newest.history()));
  return true;
}

}  // namespace culprit::chr
