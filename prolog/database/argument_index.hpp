/// A hash index on one argument of a predicate.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "prolog/database/chain.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

/// A clause with a variable in that argument is in every bucket.
class ArgumentIndex {
 public:
  ArgumentIndex(std::size_t place, Chain& clauses);

  /// Would the buckets take much more room than the clauses do?
  static bool is_wasteful(std::size_t place, Chain& clauses);

  /// The clauses that may match a call with that key.
  Chain& bucket(Term key) {
    const auto found = buckets_.find(key);
    return found != buckets_.end() ? found->second : unkeyed_;
  }
  void add(Clause& clause, End end);
  /// Unlinks `gone`, for which `is_gone` holds.
  void sweep(std::span<const std::unique_ptr<Clause>> gone,
             const std::function<bool(Clause&)>& is_gone);

 private:
  /// Keys are often numbered in a row, and used so. Eight in a row get neighbouring slots, which
  /// saves most of the cache misses in a large table. The low seven bits are Abseil's check byte.
  struct KeyHash {
    std::size_t operator()(Term key) const {
      const std::uint64_t number = key.is_atom() ? key.bits() >> 32 : key.index();
      const std::uint64_t within = number & 7;
      return (mix_hash(key.bits() & 7, number >> 3) + (within << 7)) ^ within;
    }
  };

  std::size_t place_;
  absl::flat_hash_map<Term, Chain, KeyHash> buckets_;
  Chain unkeyed_;
};

}  // namespace culprit::prolog
