/// A hash index on one argument of a predicate.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "prolog/database/chain.hpp"
#include "prolog/database/key_hash.hpp"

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
  std::size_t place_;
  absl::flat_hash_map<Term, Chain, KeyHash> buckets_;
  Chain unkeyed_;
};

}  // namespace culprit::prolog
