/// The buckets of one symbol, and the hash of the keys by which they are chosen.
#pragma once

#include <bit>

#include "chr/bucket.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::chr {

/// Adds one argument of a key, dereferenced. False if it is not ground. Only the high bits of the
/// hash are well mixed.
[[gnu::always_inline]] inline bool add_to_hash(std::uint64_t& hash, Term part) {
  // Numbers in a row, as atoms mostly are too, are spread most evenly by the golden ratio.
  std::uint64_t word = part.is_atom() ? static_cast<std::uint64_t>(part.atom()) : part.index();
  if (!part.is_atom() && !part.is_small()) [[unlikely]] {
    const auto whole = part.is_variable() ? std::nullopt : prolog::ground_hash(part);
    if (!whole) {
      return false;
    }
    word = *whole;
  }
  hash = (std::rotl(hash, 26) ^ word) * 0x9E3779B97F4A7C15;
  return true;
}

/// A view of the heap term `t(Bucket of all, IndexCount, Bits, Bucket...)`. Each index has two to
/// the power of `Bits` buckets.
class Table {
 public:
  static constexpr std::size_t least_capacity = 8;

  explicit Table(Term term) : cells_(term.cell() + 1) {}
  /// An empty one. Requires a capacity that is a power of two.
  static Term make(std::size_t index_count, std::size_t capacity, prolog::Heap& heap) {
    const std::size_t size = fields + index_count * capacity * Bucket::cells;
    if (size > Term::max_arity) {
      prolog::resource_error("memory");
    }
    const Term term = heap.unfilled({"true"_atom, static_cast<std::uint32_t>(size)});
    Term* const cells = term.args().data();
    for (std::size_t place = 0; place < size; place += Bucket::cells) {
      Bucket::initialise(cells + place);
    }
    cells[index_count_field] = Term::count(index_count);
    cells[bits_field] = Term::integer(std::countr_zero(capacity));
    return term;
  }

  [[nodiscard]] std::size_t index_count() const { return cells_[index_count_field].index(); }
  [[nodiscard]] std::size_t capacity() const { return std::size_t{1} << bits(); }
  [[nodiscard]] Bucket all() const { return Bucket(cells_); }
  [[nodiscard]] Bucket bucket(std::size_t index, std::uint64_t hash) const {
    return Bucket(cells_ + fields + (index << bits() | hash >> (64 - bits())) * Bucket::cells);
  }

 private:
  static constexpr std::size_t index_count_field = 2;
  static constexpr std::size_t bits_field = 3;
  static constexpr std::size_t fields = 4;

  [[nodiscard]] std::size_t bits() const { return cells_[bits_field].index(); }

  Term* cells_;
};

}  // namespace culprit::chr
