/// A symmetric hash join: new facts find the triggers that wait for them, and new triggers find
/// the facts, in the same buckets.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "pfc/network.hpp"

namespace culprit::pfc {

/// A bit for each of the first 32 arguments.
using Places = std::uint32_t;

Places ground_places(Term pattern);

/// Hashes the whole of the arguments at some places. What it finds may still fail to unify.
class Index {
 public:
  Index(Network& network, Places places) : network_(network), places_(places) {}

  [[nodiscard]] Places places() const { return places_; }

  void add(Id<Fact> fact, Term head);
  /// Requires a pattern that is ground at the places.
  void add(Id<Trigger> trigger, Term pattern);
  void remove(Id<Entry> entry);
  void remove(Id<Trigger> trigger);

  /// The bucket of a pattern, or none.
  [[nodiscard]] Id<Bucket> find(Term pattern) const;
  /// Shows `visit` the facts that may match a pattern of this bucket, until it says true. Those
  /// that are ground at the places come first, and within each kind the oldest.
  template <typename Visit>
  bool any_fact(Id<Bucket> home, const Visit& visit) const {
    for (const Id<Bucket> bucket : {home, loose_}) {
      if (bucket) {
        for (const Id<Entry> entry : network_.buckets[bucket].entries.in(network_.entries)) {
          if (visit(network_.entries[entry].fact)) {
            return true;
          }
        }
      }
    }
    return false;
  }
  /// Appends the triggers that may match a fact in this bucket, or with none, all of them.
  void find_triggers(Id<Bucket> home, std::vector<Id<Trigger>>& found) const;

 private:
  /// Of the facts that have a variable at one of the places.
  static constexpr std::uint64_t loose_key = 0;

  [[nodiscard]] std::uint64_t key_of(Term term) const;
  Id<Bucket> bucket_for(Term term);
  void free_if_empty(Id<Bucket> bucket);

  Network& network_;
  Places places_;
  absl::flat_hash_map<std::uint64_t, Id<Bucket>> buckets_;
  Id<Bucket> loose_;
};

}  // namespace culprit::pfc
