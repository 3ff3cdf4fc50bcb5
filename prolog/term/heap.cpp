#include "prolog/term/heap.hpp"

#include <algorithm>
#include <cstring>

namespace culprit::prolog {

Heap::Heap(MemoryBudget& budget) : top_(nullptr), region_(budget, 0) {
  top_ = region_.begin<Term>();
  reserve(0);
}

Term Heap::attributed_variable(Term attributes) {
  Term* cells = allocate(2);
  cells[1] = attributes;
  return cells[0] = Term::pointer(Tag::Attributed, cells);
}

Term Heap::list(std::span<const Term> items, Term tail) {
  if (items.empty()) {
    return tail;
  }
  Term* const first = allocate(2 * items.size());
  Term* next = first;
  for (const Term item : items) {
    next[0] = item;
    next[1] = Term::pointer(Tag::List, next + 2);
    next += 2;
  }
  next[-1] = tail;
  return Term::pointer(Tag::List, first);
}

Term Heap::unfilled(Functor functor) {
  if (functor.arity == 0) {
    return functor.name;
  }
  if (functor == list_functor) {
    return Term::pointer(Tag::List, allocate(2));
  }
  Term* cells = allocate(std::size_t{1} + functor.arity);
  cells[0] = Term::header(functor);
  return Term::pointer(Tag::Structure, cells);
}

[[gnu::flatten]] Term Heap::compound(Atom name, std::span<const Term> args) {
  const Term term = unfilled({name, static_cast<std::uint32_t>(args.size())});
  copy_cells(args.data(), args.size(), term.args().data());
  return term;
}

Term Heap::most_general(Functor functor) {
  const Term term = unfilled(functor);
  for (Term& arg : term.args()) {
    make_variable(&arg);
  }
  return term;
}

Term Heap::box(BoxKind kind, std::size_t words) {
  Term* cells = allocate(1 + words);
  cells[0] = Term::header(kind, words);
  return Term::pointer(Tag::Box, cells);
}

Term Heap::string(std::string_view text) {
  const Term term = box(BoxKind::String, 2 + text.size() / sizeof(Term));
  term.box_cells().back() = Term::none();  // Equal strings must have equal padding.
  term.cell()[1] = Term::from_bits(text.size());
  text.copy(reinterpret_cast<char*>(term.cell() + 2), text.size());
  return term;
}

void Heap::trim(std::size_t cells) {
  region_.trim(top_, (cells + 2 * slack) * sizeof(Term));
  ring();
}

void Heap::set_alarm(std::size_t size) {
  reserve(slack);
  const auto usable = static_cast<std::size_t>(region_.end<Term>() - region_.begin<Term>());
  alarm_.store(region_.begin<Term>() + std::min(size, usable - slack));
}

}  // namespace culprit::prolog
