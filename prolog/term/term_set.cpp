#include "prolog/term/term_set.hpp"

#include <algorithm>

#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {
namespace {

/// In an image, a pointer holds the place of a cell instead of its address.
Term pointer_to_place(Tag tag, std::size_t place) {
  return Term::from_bits(place * sizeof(Term) + static_cast<std::uint64_t>(tag));
}

std::uint64_t with_cell(std::uint64_t hash, Term cell) {
  return (std::rotl(hash, 23) ^ cell.bits()) * 0x9E3779B97F4A7C15;
}

}  // namespace

/// Most terms are one compound of atoms and small integers.
[[gnu::always_inline]] inline bool TermKey::assign_flat(Term term) {
  if (term.tag() != Tag::Structure || term.arity() + 2 > most_quick_cells) {
    return false;
  }
  Term* next = cells_.data();
  *next++ = pointer_to_place(Tag::Structure, 1);
  std::uint64_t hash = with_cell(0, *next++ = *term.cell());
  for (const Term arg : term.args()) {
    const Term constant = arg.deref();
    if (constant.has_cell()) {
      return false;
    }
    hash = with_cell(hash, *next++ = constant);
  }
  size_ = static_cast<std::size_t>(next - cells_.data());
  hash_ = with_cell(hash, Term::from_bits(hash >> 32));
  is_ground_ = true;
  return true;
}

void TermKey::assign(Term term, const Heap& heap) {
  is_constrained_ = false;
  if (!assign_flat(term.deref()) && !assign_small(term)) {
    assign_any(term, heap);
  }
}

/// Copies breadth first, so that the image itself is the queue (Cheney, 1970). That orders the
/// cells in another way than `StoredTerm` does, which is safe because variants are all small or
/// all not.
bool TermKey::assign_small(Term term) {
  Term* const cells = cells_.data();
  std::array<std::pair<Term, Term>, 8> variables;  // Each with what stands for it.
  std::size_t variable_count = 0;
  std::size_t size = 1;
  std::uint64_t hash = 0;
  cells[0] = term;
  for (std::size_t place = 0; place < size; ++place) {
    Term cell = cells[place].deref();
    if (cell.is_compound()) {
      const std::size_t count = cell.is_cons() ? 2 : cell.cell()->header_functor().arity + 1;
      if (size + count > most_quick_cells) {
        return false;
      }
      copy_cells(cell.cell(), count, cells + size);
      cell = pointer_to_place(cell.tag(), std::exchange(size, size + count));
    } else if (cell.is_variable()) {
      if (variable_count == variables.size()) {
        return false;
      }
      is_constrained_ = is_constrained_ || cell.is_attributed();
      variables[variable_count] = {cell, pointer_to_place(Tag::Variable, place)};
      const auto* first = std::ranges::find(variables, cell, &std::pair<Term, Term>::first);
      variable_count += first == &variables[variable_count] ? 1 : 0;
      cell = first->second;
    } else if (cell.is_box()) {
      return false;
    }
    cells[place] = cell;
    hash = with_cell(hash, cell);
  }
  size_ = size;
  hash_ = with_cell(hash, Term::from_bits(hash >> 32));
  is_ground_ = variable_count == 0;
  return true;
}

void TermKey::assign_any(Term term, const Heap& heap) {
  const StoredTerm stored(term, heap);
  size_ = stored.image().size();
  cells_.resize(std::max(cells_.size(), size_ + 1));
  std::ranges::copy(stored.image(), cells_.begin());
  hash_ = hash_cells(stored.image());
  is_ground_ = stored.is_ground();
  is_constrained_ =
      !is_ground_ && any_subterm(term, [](Term part) { return part.is_attributed(); });
}

void TermKey::add_scope(std::size_t scope) {
  cells_[size_++] = Term::count(scope);
  hash_ = mix_hash(hash_, scope);
}

std::size_t TermSet::place_of(const TermKey& key) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t place = key.hash() & mask;; place = (place + 1) & mask) {
    const Slot slot = slots_[place];
    if (slot.end == 0 ||
        (slot.hash == key.hash() && std::ranges::equal(image(slot.end - 1), key.image()))) {
      return place;
    }
  }
}

std::optional<TermSet::Id> TermSet::find(const TermKey& key) const {
  const Id end = slots_[place_of(key)].end;
  return end != 0 ? std::optional(end - 1) : std::nullopt;
}

TermSet::Id TermSet::insert(const TermKey& key) {
  Slot& slot = slots_[place_of(key)];
  if (slot.end != 0) {
    return slot.end - 1;
  }
  const auto id = static_cast<Id>(size());
  cells_.insert(cells_.end(), key.image().begin(), key.image().end());
  starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
  slot = {key.hash(), id + 1};
  if (3 * size() > 2 * slots_.size()) {
    grow();
  }
  return id;
}

void TermSet::grow() {
  std::vector<Slot> larger(2 * slots_.size());
  const std::size_t mask = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.end != 0) {
      std::size_t place = slot.hash & mask;
      while (larger[place].end != 0) {
        place = (place + 1) & mask;
      }
      larger[place] = slot;
    }
  }
  slots_ = std::move(larger);
}

}  // namespace culprit::prolog
