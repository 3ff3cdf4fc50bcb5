/// A copy of a term that outlives backtracking.
#pragma once

#include <absl/container/inlined_vector.h>

#include <exception>

#include "prolog/term/heap.hpp"

namespace culprit::prolog {

enum class Attributes : bool { Drop, Keep };

/// An image of heap cells, with offsets in place of addresses, so that putting it back is one
/// pass. Variants have equal images, which makes an image a key for tables.
class StoredTerm {
 public:
  /// A fact with two constants needs no memory of its own.
  using Cells = absl::InlinedVector<Term, 4>;

  StoredTerm() = default;
  /// `Attributes::Keep` keeps all but the private ones.
  StoredTerm(Term term, const Heap& heap, Attributes attributes = Attributes::Drop) {
    assign(term, heap, attributes);
  }
  /// A compound whose arguments are all atoms and small integers.
  static StoredTerm of_constants(Functor functor, const Term* args);
  /// From the image of a term without variables.
  static StoredTerm of_ground(std::span<const Term> image);
  /// Stores another term in the same memory.
  void assign(Term term, const Heap& heap, Attributes attributes = Attributes::Drop);

  /// A new copy, with new variables.
  Term restore(Heap& heap) const { return restore(cells_, heap); }
  static Term restore(std::span<const Term> image, Heap& heap);

  [[nodiscard]] std::span<const Term> image() const { return cells_; }
  [[nodiscard]] bool is_ground() const { return is_ground_; }

  friend bool operator==(const StoredTerm&, const StoredTerm&) = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const StoredTerm& term) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(term.cells_.data());
    return Hash::combine_contiguous(std::move(hash), bytes, term.cells_.size() * sizeof(Term));
  }

 private:
  Cells cells_;  // The first is the term itself.
  bool is_ground_ = true;
};

/// An extension's attribute is named by an integer. It describes one variable's place in the
/// extension's own tables, so it is neither copied nor shown to programs.
inline bool is_private_attribute(Term name) { return name.is_small(); }

/// A Prolog exception on its way through C++ code.
class Thrown : public std::exception {
 public:
  explicit Thrown(StoredTerm ball) : ball_(std::move(ball)) {}
  [[nodiscard]] const char* what() const noexcept override { return "uncaught Prolog exception"; }
  [[nodiscard]] const StoredTerm& ball() const { return ball_; }

 private:
  StoredTerm ball_;
};

}  // namespace culprit::prolog
