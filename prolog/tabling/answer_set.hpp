/// The distinct answers of one table, in the order in which they came.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <vector>

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

/// The images lie end to end, each after its length. An answer is known by its place.
class AnswerSet {
 public:
  AnswerSet() = default;
  AnswerSet(const AnswerSet&) = delete;
  AnswerSet& operator=(const AnswerSet&) = delete;

  /// True if it is new.
  bool add(std::span<const Term> image) {
    const std::size_t place = cells_.size();
    cells_.push_back(Term::count(image.size()));
    for (const Term cell : image) {
      cells_.push_back(cell);
    }
    const std::uint64_t hash = hash_cells(image);
    const bool is_new =
        entries_.insert({static_cast<std::uint32_t>(hash), static_cast<std::uint32_t>(place)})
            .second;
    if (!is_new) {
      cells_.resize(place);
    }
    return is_new;
  }
  /// Frees what only `add` needs.
  void seal() { Entries(0, Hash(), Same{this}).swap(entries_); }

  /// The first place is 0.
  [[nodiscard]] std::size_t end() const { return cells_.size(); }
  [[nodiscard]] std::size_t after(std::size_t place) const {
    return place + 1 + cells_[place].index();
  }
  [[nodiscard]] std::span<const Term> operator[](std::size_t place) const {
    return {cells_.data() + place + 1, cells_[place].index()};
  }

 private:
  /// With the hash at hand, the set can grow without a look at the answers.
  struct Entry {
    std::uint32_t hash;
    std::uint32_t place;
  };
  struct Hash {
    std::size_t operator()(Entry entry) const { return mix_hash(0, entry.hash); }
  };
  struct Same {
    const AnswerSet* set;
    bool operator()(Entry a, Entry b) const {
      if (a.hash != b.hash) {
        return false;
      }
      const std::span<const Term> first = (*set)[a.place];
      const std::span<const Term> second = (*set)[b.place];
      return std::equal(first.begin(), first.end(), second.begin(), second.end());
    }
  };
  using Entries = absl::flat_hash_set<Entry, Hash, Same>;

  std::vector<Term> cells_;
  Entries entries_{0, Hash(), Same{this}};
};

}  // namespace culprit::prolog
