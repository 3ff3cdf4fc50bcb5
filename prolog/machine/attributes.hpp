/// The attributes of a variable, kept as a chain of `att(Name, Value, Rest)` that ends in `[]`.
#pragma once

#include "prolog/machine/trail.hpp"

namespace culprit::prolog {

/// `Term::none()` if `term` is not a variable with that attribute.
inline Term get_attribute(Term term, Term name) {
  if (term.is_attributed()) {
    for (Term rest = term.cell()[1].deref(); !rest.is_nil(); rest = rest.cell()[3].deref()) {
      if (rest.cell()[1].deref() == name) {
        return rest.cell()[2].deref();
      }
    }
  }
  return Term::none();
}

/// Requires an unbound variable. A plain one is bound to a new attributed one.
void put_attribute(Term variable, Term name, Term value, Heap& heap, Trail& trail);
void delete_attribute(Term term, Term name, Heap& heap, Trail& trail);

}  // namespace culprit::prolog
