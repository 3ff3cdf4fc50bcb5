/// Numbers terms, so that variants get the same number. It suits millions of small terms.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "prolog/term/stored_term.hpp"

namespace culprit::prolog {

/// A term in the form in which a `TermSet` looks it up. One key serves for many terms in turn.
class TermKey {
 public:
  /// Attributes are dropped.
  void assign(Term term, const Heap& heap);
  /// Keys with different scopes are different, so that one set can do the work of many.
  void add_scope(std::size_t scope);

  [[nodiscard]] bool is_ground() const { return is_ground_; }
  /// Had the term a variable with attributes?
  [[nodiscard]] bool is_constrained() const { return is_constrained_; }
  /// As `StoredTerm::restore` takes it.
  [[nodiscard]] std::span<const Term> image() const { return {cells_.data(), size_}; }
  [[nodiscard]] std::uint32_t hash() const { return static_cast<std::uint32_t>(hash_ >> 32); }

 private:
  static constexpr std::size_t most_quick_cells = 64;

  bool assign_flat(Term term);
  bool assign_small(Term term);
  void assign_any(Term term, const Heap& heap);

  std::vector<Term> cells_ = std::vector<Term>(most_quick_cells + 1);  // One is for the scope.
  std::size_t size_ = 0;
  std::uint64_t hash_ = 0;
  bool is_ground_ = true;
  bool is_constrained_ = false;
};

/// The terms lie end to end in one array, which must stay under 2^32 cells.
class TermSet {
 public:
  /// Terms count from 0, in the order in which they came.
  using Id = std::uint32_t;

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::optional<Id> find(const TermKey& key) const;
  /// The term is new if its number is the size that the set had before.
  Id insert(const TermKey& key);
  /// A new copy, with new variables.
  Term restore(Id id, Heap& heap) const { return StoredTerm::restore(image(id), heap); }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Id end = 0;  ///< One more than the number of its term, or 0 if it is empty.
  };

  [[nodiscard]] std::span<const Term> image(Id id) const {
    return {cells_.data() + starts_[id], cells_.data() + starts_[id + 1]};
  }
  /// The slot that has the term, or the empty one where it belongs.
  [[nodiscard]] std::size_t place_of(const TermKey& key) const;
  void grow();

  std::vector<Term> cells_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Slot> slots_ = std::vector<Slot>(256);  // Open addressing, with linear probing.
};

}  // namespace culprit::prolog
