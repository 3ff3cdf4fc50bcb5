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

/// The rows with one key form a ring, in their order, and the hash table knows the last of each.
class FactTable::Index {
 public:
  struct Ring {
    std::uint32_t last = 0;
    std::uint32_t size = 0;
  };

  [[nodiscard]] const std::vector<std::uint32_t>& chain() const { return chain_; }
  [[nodiscard]] Ring find(Term key) const {
    const auto found = rings_.find(key);
    return found != rings_.end() ? found->second : Ring{};
  }

  /// Takes in the rows before `end` that it does not have yet.
  template <typename KeyOf>
  [[gnu::noinline]] void extend(std::uint32_t end, const KeyOf& key_of_row) {
    if (chain_.capacity() < end) {
      chain_.reserve(std::max<std::size_t>(end, 2 * chain_.size()));
    }
    Ring* ring = nullptr;
    Term key = Term::none();
    for (auto row = static_cast<std::uint32_t>(chain_.size()); row < end; ++row) {
      if (const Term own = key_of_row(row); ring == nullptr || own != key) {
        key = own;
        ring = &rings_[key];
      }
      chain_.push_back(ring->size == 0 ? row : std::exchange(chain_[ring->last], row));
      *ring = {row, ring->size + 1};
    }
  }

 private:
  absl::flat_hash_map<Term, Ring, KeyHash> rings_;
  std::vector<std::uint32_t> chain_;
};

FactTable::FactTable(Predicate& owner, Module& module, Atom file)
    : functor_(owner.functor()), predicate_(owner), module_(module), file_(file) {}

FactTable::~FactTable() = default;

bool FactTable::add(Term fact, const Module& module, SourceLine source, const Heap& heap) {
  if (&module != &module_ || source.file != file_ || source.label != nil_atom ||
      size() == most_rows) {
    return false;
  }
  // All that can throw comes before the first change that a call could see.
  if (lines_.size() == lines_.capacity()) {
    const std::size_t rows = std::max<std::size_t>(4, 2 * lines_.size());
    keys_.reserve(rows * arity());
    lines_.reserve(rows);
  }
  const std::span<const Term> args = fact.args();
  if (std::any_of(args.begin(), args.end(), [](Term arg) { return arg.deref().has_cell(); })) {
    const StoredTerm stored(fact, heap);
    if (!stored.is_ground()) {
      return false;
    }
    const std::size_t start = image_starts_.empty() ? 0 : image_starts_.back();
    image_starts_.resize(lines_.size() + 2, start);
    images_.insert(images_.end(), stored.image().begin(), stored.image().end());
    image_starts_.back() = images_.size();
  }
  for (const Term arg : args) {
    keys_.push_back(key_of(arg.deref()));
  }
  lines_.push_back(source.line);
  return true;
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

inline Term FactTable::key_in_row(std::size_t row, std::size_t place, Depth depth) const {
  const Term outer = keys(row)[place];
  if (depth == Depth::Outer || outer.tag() != Tag::Header) {
    return outer;
  }
  const std::span<const Term> cells = image(row);
  const std::size_t arg = first_argument_in_image(cells[0]) + place;
  return depth == Depth::Full
             ? full_key(cells, arg, full_levels)
             : joined_key(outer, key_in_image(cells, first_argument_in_image(cells[arg])));
}

inline std::pair<Term, FactTable::Depth> FactTable::deepest_key(Term arg) {
  if (!arg.is_compound() || arg.arg(0).is_variable()) {
    return {key_of(arg), Depth::Outer};
  }
  if (const Term key = full_key(arg, full_levels); !key.is_none()) {
    return {key, Depth::Full};
  }
  return {joined_key(key_of(arg), key_of(arg.arg(0))), Depth::First};
}

inline FactTable::Index& FactTable::index(std::size_t place, Depth depth) {
  if (indexes_.empty()) {
    indexes_.resize(depth_count * arity());
  }
  std::unique_ptr<Index>& slot = indexes_[depth_count * place + static_cast<std::size_t>(depth)];
  if (!slot) {
    slot = std::make_unique<Index>();
  }
  if (slot->chain().size() < size()) {
    slot->extend(size(), [=, this](std::size_t row) { return key_in_row(row, place, depth); });
  }
  return *slot;
}

RowCursor FactTable::select(const Term* args) {
  constexpr std::uint32_t longest_scan = 8;
  ++call_count_;
  RowCursor cursor{this, nullptr, 0, size(), erasures_};
  std::uint32_t fewest = size();
  for (std::size_t place = 0; place < arity() && fewest > longest_scan; ++place) {
    const Term arg = args[place].deref();
    if (arg.is_variable()) {
      continue;
    }
    const auto [key, depth] = deepest_key(arg);
    const Index& chosen = index(place, depth);
    const Index::Ring ring = chosen.find(key);
    if (ring.size < fewest) {
      fewest = ring.size;
      cursor.chain = &chosen.chain();
      cursor.row = ring.size == 0 ? cursor.end : chosen.chain()[ring.last];
    }
  }
  cursor.seek(args);
  return cursor;
}

}  // namespace culprit::prolog
