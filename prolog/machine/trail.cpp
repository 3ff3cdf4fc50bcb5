#include "prolog/machine/trail.hpp"

#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {

bool Trail::unify_compound(Term left, Term right) {
  return first_difference(left, right, [&](Term a, Term b) {
           if (a.is_variable() || b.is_variable()) {
             bind_either(a, b);
             return 0;
           }
           return same_box(a, b) ? 0 : 1;
         }) == 0;
}

bool Trail::unify_acyclic(Term left, Term right) {
  return first_difference(left, right, [&](Term a, Term b) {
           if (!a.is_variable() && !b.is_variable()) {
             return same_box(a, b) ? 0 : 1;
           }
           if (a.is_variable() ? occurs_in(a, b) : occurs_in(b, a)) {
             return 1;
           }
           bind_either(a, b);
           return 0;
         }) == 0;
}

}  // namespace culprit::prolog
