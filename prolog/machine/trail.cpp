#include "prolog/machine/trail.hpp"

#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {

void Trail::note_woken(Term variable) {
  woken_.push_back(variable.cell());
  heap_.ring();
}

[[gnu::noinline]] bool Trail::unify_deeply(Term left, Term right) {
  return first_difference(
             left, right, [this](Term a, Term b) __attribute__((always_inline)) {
               if (a.is_variable() || b.is_variable()) {
                 bind_either(a, b);
                 return 0;
               }
               return a.is_box() && same_box(a, b) ? 0 : 1;
             }) == 0;
}

bool Trail::unify_arguments(Term left, Term right) {
  if (occurs_check_ != OccursCheck::Off) [[unlikely]] {
    return unify_acyclic(left, right, occurs_check_);
  }
  // Most terms have no compounds inside that need a walk.
  const std::size_t headers = left.is_cons() ? 0 : 1;
  const std::size_t count = left.is_cons() ? 2 : left.cell()->header_functor().arity;
  const Term* const ours = left.cell() + headers;
  const Term* const theirs = right.cell() + headers;
  for (std::size_t place = 0; place < count; ++place) {
    const Term a = ours[place].deref();
    const Term b = theirs[place].deref();
    if (a == b) {
      continue;
    }
    if (a.is_variable() || b.is_variable()) {
      bind_either(a, b);
    } else if (!a.has_cell() || !unify_deeply(a, b)) {
      return false;
    }
  }
  return true;
}

Trail::Attempt Trail::attempt_binding(Term left, Term right) {
  Entry* const mark = top_;
  Term* const boundary = std::exchange(boundary_, heap_.top());
  const bool holds = unify(left, right);
  boundary_ = boundary;
  if (holds && woken_.empty()) {
    return Attempt::Holds;
  }
  undo(mark);
  return holds ? Attempt::WouldWake : Attempt::Fails;
}

[[gnu::noinline]] bool Trail::unify_acyclic(Term left, Term right, OccursCheck check) {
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
