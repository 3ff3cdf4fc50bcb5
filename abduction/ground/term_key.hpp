/// A stored term as the key of a hash table, without a second copy of it.
#pragma once

#include "prolog/term/inspect.hpp"
#include "prolog/term/stored_term.hpp"

namespace culprit::abduction {

/// It keeps the hash, so that a table grows without reading the terms again.
class TermKey {
 public:
  /// `term` must not move or change while the key is in use.
  explicit TermKey(const prolog::StoredTerm& term)
      : term_(&term), hash_(prolog::hash_cells(term.image())) {}

  /// The same key, for a lasting copy of the term.
  [[nodiscard]] TermKey moved_to(const prolog::StoredTerm& copy) const {
    TermKey key = *this;
    key.term_ = &copy;
    return key;
  }

  friend bool operator==(TermKey left, TermKey right) {
    return left.hash_ == right.hash_ && *left.term_ == *right.term_;
  }
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, TermKey key) {
    return Hash::combine(std::move(hash), key.hash_);
  }

 private:
  const prolog::StoredTerm* term_;
  std::uint64_t hash_;
};

}  // namespace culprit::abduction
