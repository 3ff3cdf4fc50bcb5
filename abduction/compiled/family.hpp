/// Many explanations in factored form.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <vector>

namespace culprit::abduction {

/// Places in a list of hypotheses.
using Members = absl::InlinedVector<std::size_t, 3>;
/// The explanations that take one hypothesis from each choice. No two choices overlap.
using Family = std::vector<Members>;

/// The one that has just this explanation.
Family family_of(const Members& members);

/// Gives the explanations of a family one by one.
class Selections {
 public:
  Selections() = default;
  explicit Selections(Family family)
      : family_(std::move(family)), places_(family_.size()), is_empty_(false) {}

  [[nodiscard]] bool is_empty() const { return is_empty_; }
  /// The next, sorted.
  Members take();

 private:
  Family family_;
  std::vector<std::size_t> places_;  // By choice.
  bool is_empty_ = true;
};

/// Keeps a new family from holding an explanation of an earlier one, or a superset of it. For that
/// it is enough that each earlier family has a choice which the new one does not touch.
class EarlierFamilies {
 public:
  /// Lets the new family have one more hypothesis, unless it would then touch all the choices of an
  /// earlier one.
  bool try_to_touch(std::size_t hypothesis);
  /// The new family is complete, and the next starts from nothing.
  void add(const Family& family);
  /// How many choices it has looked at so far.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Choice {
    std::size_t family;
    bool is_touched = false;
  };

  void untouch_from(std::size_t place);

  std::vector<Choice> choices_;
  absl::flat_hash_map<std::size_t, std::vector<std::size_t>> choices_with_;  // By hypothesis.
  std::vector<std::size_t> untouched_counts_;                                // By family.
  std::vector<std::size_t> touched_;
  std::size_t work_ = 0;
};

}  // namespace culprit::abduction
