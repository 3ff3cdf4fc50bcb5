#include "prolog/database/clause.hpp"

#include <algorithm>

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

Term boxed_key(std::span<const Term> box) {
  return Term::from_bits(hash_cells(box) << 3 | static_cast<std::uint64_t>(Tag::Box));
}

Clause::Clause(Parts parts, Module& body_module, SourceLine origin, Heap& heap)
    : module(&body_module),
      source(origin),
      is_fact(parts.body == "true"_atom),
      stored(is_fact ? parts.head : heap.compound(":-"_atom, {parts.head, parts.body}), heap) {
  for (std::size_t place = 0; place < std::min<std::size_t>(quick_keys, parts.head.arity());
       ++place) {
    keys[place] = key_of(parts.head.arg(place));
  }
}

Term Clause::key(std::size_t place) const {
  if (place < quick_keys) {
    return keys[place];
  }
  // In an image, the index of a pointer is the place of the cell that it points to.
  const std::span<const Term> image = stored.image();
  const Term head = is_fact ? image[0] : image[image[0].index() + 1];
  const Term arg = image[head.index() + 1 + place];
  if (arg.is_box()) {
    return boxed_key(image.subspan(arg.index(), 1 + image[arg.index()].header_words()));
  }
  return arg.tag() == Tag::Structure ? image[arg.index()] : key_of(arg);
}

Clause::Parts Clause::restore(Heap& heap) const {
  const Term term = stored.restore(heap);
  return is_fact ? Parts{term, "true"_atom} : Parts{term.arg(0), term.arg(1)};
}

}  // namespace culprit::prolog
