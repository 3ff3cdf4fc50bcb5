#include "prolog/database/fact_table.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "prolog/database/key_hash.hpp"
#include "prolog/database/predicate.hpp"

namespace culprit::prolog {
namespace {

constexpr std::uint32_t most_rows = std::numeric_limits<std::uint32_t>::max();

/// Two pairs may get the same key, which only makes a chain longer.
Term joined_key(Term outer, Term inner) {
  return Term::from_bits(inner.bits() + (mix_hash(0, outer.bits()) << 3));
}

constexpr int full_levels = 2;

/// Joins the keys of all parts so many levels down. `Term::none()` if one is a variable.
Term full_key(Term term, int levels) {
  Term key = key_of(term);
  if (levels == 0 || !term.is_compound()) {
    return key;
  }
  for (const Term arg : term.args()) {
    const Term inner = full_key(arg.deref(), levels - 1);
    if (inner.is_none()) {
      return inner;
    }
    key = joined_key(key, inner);
  }
  return key;
}

/// The same for the term at that place of a ground image.
Term full_key(std::span<const Term> image, std::size_t place, int levels) {
  Term key = key_in_image(image, place);
  if (levels == 0 || !image[place].is_compound()) {
    return key;
  }
  const std::size_t first = first_argument_in_image(image[place]);
  for (std::size_t arg = first, end = first + key.header_functor().arity; arg < end; ++arg) {
    key = joined_key(key, full_key(image, arg, levels - 1));
  }
  return key;
}

}  // namespace

/// The rows with one key form a ring, in their order, and the index knows the last of each.
class FactTable::Index {
 public:
  struct Ring {
    std::uint32_t last = 0;
    std::uint32_t size = 0;
  };

  [[nodiscard]] const std::vector<std::uint32_t>& chain() const { return chain_; }
  [[nodiscard]] Ring find(Term key) const {
    if (const std::size_t place = place_in_range(key); place < range_.size()) {
      return range_[place];
    }
    const auto found = rings_.find(key);
    return found != rings_.end() ? found->second : Ring{};
  }

  /// Takes in the rows before `end` that it does not have yet.
  template <typename KeyOf>
  [[gnu::flatten]] void extend(std::uint32_t end, const KeyOf& key_of_row) {
    if (chain_.empty()) {
      choose_range(end, key_of_row);
    }
    if (chain_.capacity() < end) {
      chain_.reserve(std::max<std::size_t>(end, 2 * chain_.size()));
    }
    for (auto row = static_cast<std::uint32_t>(chain_.size()); row < end; ++row) {
      const Term key = key_of_row(row);
      const std::size_t place = place_in_range(key);
      Ring& ring = place < range_.size() ? range_[place] : rings_[key];
      chain_.push_back(ring.size == 0 ? row : std::exchange(chain_[ring.last], row));
      ring = {row, ring.size + 1};
    }
  }

 private:
  /// Integers, and atoms too, are mostly numbered closely enough to need no hash table.
  template <typename KeyOf>
  void choose_range(std::uint32_t end, const KeyOf& key_of_row) {
    const Term first = key_of_row(0);
    std::uint64_t least = first.bits();
    std::uint64_t most = least;
    for (std::uint32_t row = 1; row < end; ++row) {
      if (const Term key = key_of_row(row); key.tag() == first.tag()) {
        least = std::min(least, key.bits());
        most = std::max(most, key.bits());
      }
    }
    range_start_ = least;
    range_shift_ = first.is_atom() ? 32 : 3;
    const std::size_t last = place_in_range(Term::from_bits(most));
    range_.assign(last < std::size_t{4} * end ? last + 1 : 0, {});
  }
  /// A key of another kind has low bits left over, and the rotation takes it far out of range.
  [[nodiscard]] std::size_t place_in_range(Term key) const {
    return std::rotr(key.bits() - range_start_, range_shift_);
  }

  std::uint64_t range_start_ = 0;
  int range_shift_ = 0;
  std::vector<Ring> range_;
  absl::flat_hash_map<Term, Ring, KeyHash> rings_;  // For the keys outside the range.
  std::vector<std::uint32_t> chain_;
};

FactTable::FactTable(Predicate& owner, Module& module, Atom file)
    : functor_(owner.functor()),
      indexes_(depth_count * functor_.arity),
      predicate_(owner),
      module_(module),
      file_(file) {}

FactTable::~FactTable() = default;

[[gnu::flatten]] bool FactTable::add(Term fact, const Module& module, SourceLine source,
                                     const Heap& heap) {
  if (&module != &module_ || source.file != file_ || source.label != nil_atom ||
      size() == most_rows) {
    return false;
  }
  // All that can throw comes before the first change that a call could see.
  if (lines_.size() == lines_.capacity()) {
    grow();
  }
  const std::span<const Term> args = fact.args();
  bool has_cells = false;
  for (const Term arg : args) {
    has_cells |= arg.deref().has_cell();
  }
  if (has_cells && !add_image(fact, heap)) {
    return false;
  }
  for (const Term arg : args) {
    keys_.push_back(has_cells ? key_of(arg.deref()) : arg.deref());
  }
  lines_.push_back(source.line);
  return true;
}

[[gnu::noinline]] void FactTable::grow() {
  const std::size_t rows = std::max<std::size_t>(4, 2 * lines_.size());
  keys_.reserve(rows * arity());
  lines_.reserve(rows);
}

[[gnu::noinline]] bool FactTable::add_image(Term fact, const Heap& heap) {
  const StoredTerm stored(fact, heap);
  if (stored.is_ground()) {
    image_starts_.resize(lines_.size() + 2, images_.size());
    images_.insert(images_.end(), stored.image().begin(), stored.image().end());
    image_starts_.back() = images_.size();
  }
  return stored.is_ground();
}

void FactTable::erase(std::size_t row) {
  if (row >= erased_as_.size()) {
    erased_as_.resize(row + 1, most_rows);
  }
  erased_as_[row] = erasures_++;
}

std::vector<std::unique_ptr<Clause>> FactTable::clauses() const {
  std::vector<std::unique_ptr<Clause>> made;
  made.reserve(size() - erasures_);
  for (std::size_t row = 0; row < size(); ++row) {
    if (!is_erased(row)) {
      const std::span<const Term> own = image(row);
      made.push_back(std::make_unique<Clause>(
          own.empty() ? StoredTerm::of_constants(functor_, keys(row)) : StoredTerm::of_ground(own),
          std::span(keys(row), arity()), module_, source(row)));
      made.back()->born = row;
    }
  }
  return made;
}

[[gnu::noinline]] Term FactTable::inner_key(std::size_t row, std::size_t place, Depth depth) const {
  const Term outer = keys(row)[place];
  if (outer.tag() != Tag::Header) {
    return outer;
  }
  const std::span<const Term> cells = image(row);
  const std::size_t arg = first_argument_in_image(cells[0]) + place;
  return depth == Depth::Full
             ? full_key(cells, arg, full_levels)
             : joined_key(outer, key_in_image(cells, first_argument_in_image(cells[arg])));
}

std::pair<Term, FactTable::Depth> FactTable::deepest_key(Term arg) {
  if (!arg.is_compound() || arg.arg(0).is_variable()) {
    return {key_of(arg), Depth::Outer};
  }
  if (const Term key = full_key(arg, full_levels); !key.is_none()) {
    return {key, Depth::Full};
  }
  return {joined_key(key_of(arg), key_of(arg.arg(0))), Depth::First};
}

[[gnu::noinline]] void FactTable::update_index(std::size_t place, Depth depth) {
  std::unique_ptr<Index>& slot = index(place, depth);
  if (!slot) {
    slot = std::make_unique<Index>();
  }
  if (depth == Depth::Outer) {
    slot->extend(size(), [own = keys(0) + place, step = arity()](std::size_t row) {
      return own[row * step];
    });
  } else {
    has_inner_index_ = true;
    slot->extend(size(), [=, this](std::size_t row) { return inner_key(row, place, depth); });
  }
}

RowCursor FactTable::select(const Term* args) {
  constexpr std::uint32_t longest_scan = 8;
  RowCursor cursor{this, nullptr, 0, size(), erasures_};
  std::uint32_t fewest = size();
  for (std::size_t place = 0; place < arity() && fewest > longest_scan; ++place) {
    const Term arg = args[place].deref();
    if (arg.is_variable()) {
      continue;
    }
    const auto [key, depth] = arg.has_cell() ? deepest_key(arg) : std::pair(arg, Depth::Outer);
    const std::unique_ptr<Index>& chosen = index(place, depth);
    if (!chosen || chosen->chain().size() < size()) [[unlikely]] {
      update_index(place, depth);
    }
    const Index::Ring ring = chosen->find(key);
    if (ring.size < fewest) {
      fewest = ring.size;
      cursor.chain = &chosen->chain();
      cursor.row = ring.size == 0 ? cursor.end : chosen->chain()[ring.last];
    }
  }
  cursor.seek(args);
  return cursor;
}

}  // namespace culprit::prolog
