#include "prolog/machine/trail.hpp"

#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {

void Trail::note_woken(Term variable) {
  woken_.push_back(variable.cell());
  heap_.ring();
}

bool Trail::unify_compound(Term left, Term right) {
  if (occurs_check_ != OccursCheck::Off) {
    return unify_acyclic(left, right, occurs_check_);
  }
  return first_difference(left, right, [&](Term a, Term b) {
           if (a.is_variable() || b.is_variable()) {
             bind_either(a, b);
             return 0;
           }
           return a.is_box() && same_box(a, b) ? 0 : 1;
         }) == 0;
}

bool Trail::unify_acyclic(Term left, Term right, OccursCheck check) {
  return first_difference(left, right, [&](Term a, Term b) {
           if (!a.is_variable() && !b.is_variable()) {
             return same_box(a, b) ? 0 : 1;
           }
           if (a.is_variable() ? occurs_in(a, b) : occurs_in(b, a)) {
             if (check == OccursCheck::Error) {
               throw Fault("occurs_check", {a.is_variable() ? a : b, a.is_variable() ? b : a});
             }
             return 1;
           }
           bind_either(a, b);
           return 0;
         }) == 0;
}

}  // namespace culprit::prolog
