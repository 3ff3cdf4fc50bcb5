/// The compound whose arguments the machine's next instructions read or write.
#pragma once

#include "prolog/compiler/instruction.hpp"
#include "prolog/machine/trail.hpp"

namespace culprit::prolog {

/// Only for the dispatch loop, where it must stay in registers. So all of it is inlined.
struct OpenCompound {
  Term* next = nullptr;
  bool is_writing = false;

  [[gnu::always_inline]] void read(Term* args) { *this = {args, false}; }
  [[gnu::always_inline]] Term new_list(Heap& heap) {
    *this = {heap.bump(2), true};
    return Term::pointer(Tag::List, next);
  }
  [[gnu::always_inline]] Term new_structure(Term header, Heap& heap) {
    *this = {heap.bump(1 + header.header_functor().arity), true};
    *next = header;
    return Term::pointer(Tag::Structure, next++);
  }

  /// Opens `term` if it is a structure with that header.
  [[gnu::always_inline]] bool match_structure(Term term, Term header) {
    read(term.cell());
    return term.tag() == Tag::Structure && *next++ == header;
  }
  /// These two open `term`, or bind it to a new compound. False if it is something else.
  [[gnu::always_inline]] bool get_list(Term term, Heap& heap, Trail& trail) {
    if (term.is_cons()) {
      read(term.cell());
      return true;
    }
    if (term.is_variable()) {
      trail.bind(term, new_list(heap));
    }
    return term.is_variable();
  }
  [[gnu::always_inline]] bool get_structure(Term term, Term header, Heap& heap, Trail& trail) {
    if (!term.is_variable()) {
      return match_structure(term, header);
    }
    trail.bind(term, new_structure(header, heap));
    return true;
  }

  /// Takes the next arguments into the `Count` registers that the instructions from `p` on name.
  template <std::size_t Count>
  [[gnu::always_inline]] void take_new(const Instruction* p, Term* x) {
    if (is_writing) {
#pragma GCC unroll 4
      for (std::size_t place = 0; place < Count; ++place) {
        x[p[place].a] = Heap::make_variable(next + place);
      }
    } else {
#pragma GCC unroll 4
      for (std::size_t place = 0; place < Count; ++place) {
        x[p[place].a] = next[place];
      }
    }
    next += Count;
  }
  /// Makes the next argument `term`.
  [[gnu::always_inline]] bool unify(Term term, Trail& trail) {
    Term& arg = *next++;
    if (is_writing) {
      arg = term;
      return true;
    }
    return trail.unify(term, arg);
  }
};

}  // namespace culprit::prolog
