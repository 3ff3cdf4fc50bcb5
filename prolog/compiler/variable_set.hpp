/// A set of the variables of a clause, by their numbers.
#pragma once

#include <absl/container/inlined_vector.h>

#include <bit>
#include <cstdint>

namespace culprit::prolog {

/// The compiler copies these all the time, so the first 64 variables take no memory of their own.
class VariableSet {
 public:
  [[nodiscard]] bool contains(std::size_t variable) const {
    const std::size_t word = variable / bits;
    return word < words_.size() && (words_[word] >> variable % bits & 1) != 0;
  }
  VariableSet& add(std::size_t variable) {
    reach(variable / bits + 1);
    words_[variable / bits] |= std::uint64_t{1} << variable % bits;
    return *this;
  }
  VariableSet& operator|=(const VariableSet& other) {
    reach(other.words_.size());
    for (std::size_t word = 0; word < other.words_.size(); ++word) {
      words_[word] |= other.words_[word];
    }
    return *this;
  }
  friend VariableSet operator|(VariableSet left, const VariableSet& right) {
    left |= right;
    return left;
  }

  /// From the lowest number up.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1) {
        visit(word * bits + static_cast<std::size_t>(std::countr_zero(rest)));
      }
    }
  }

 private:
  static constexpr std::size_t bits = 64;

  void reach(std::size_t words) {
    while (words_.size() < words) {
      words_.push_back(0);
    }
  }

  absl::InlinedVector<std::uint64_t, 1> words_;
};

}  // namespace culprit::prolog
