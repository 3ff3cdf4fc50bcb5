#include "prolog/database/clause.hpp"

#include <algorithm>

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

Term boxed_key(std::span<const Term> box) {
  return Term::from_bits(hash_cells(box) << 3 | static_cast<std::uint64_t>(Tag::Box));
}

Term key_in_image(std::span<const Term> image, std::size_t place) {
  const Term term = image[place];
  if (term.is_box()) {
    return boxed_key(image.subspan(term.index(), 1 + image[term.index()].header_words()));
  }
  return term.tag() == Tag::Structure ? image[term.index()] : key_of(term);
}

Clause::Clause(StoredTerm fact, std::span<const Term> own_keys, Module& body_module,
               SourceLine origin)
    : module(&body_module), source(origin), is_fact(true), stored(std::move(fact)) {
  std::copy_n(own_keys.begin(), std::min(quick_keys, own_keys.size()), keys.begin());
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
  const std::span<const Term> image = stored.image();
  const Term head = is_fact ? image[0] : image[first_argument_in_image(image[0])];
  return key_in_image(image, first_argument_in_image(head) + place);
}

Clause::Parts Clause::restore(Heap& heap) const {
  const Term term = stored.restore(heap);
  return is_fact ? Parts{term, "true"_atom} : Parts{term.arg(0), term.arg(1)};
}

}  // namespace culprit::prolog
