/// Values in 256 tests at once.
#pragma once

#include <absl/container/inlined_vector.h>

#include <bit>
#include <random>

#include "apps/kinds/circuit/gate_logic.hpp"

namespace culprit::circuit::defects {

inline constexpr std::size_t tests_per_block = 256;

/// Some of the tests of one block. With a `std::bitset`, which the compiler does not keep in vector
/// registers, simulation takes three times as long.
class TestSet {
 public:
  TestSet() = default;
  /// Each test is in it by an even chance.
  static TestSet at_random(std::mt19937_64& random) {
    return {Half{random(), random()}, Half{random(), random()}};
  }

  [[nodiscard]] bool operator[](std::size_t test) const {
    return (word(test / lane_count) >> test % lane_count & 1) != 0;
  }
  void add(std::size_t test) {
    (test < 2 * lane_count ? first_ : second_)[test / lane_count % 2] |= Lanes{1}
                                                                         << test % lane_count;
  }
  [[nodiscard]] bool any() const {
    const Half either = first_ | second_;
    return (either[0] | either[1]) != 0;
  }
  [[nodiscard]] std::size_t count() const {
    const int count = std::popcount(word(0)) + std::popcount(word(1)) + std::popcount(word(2)) +
                      std::popcount(word(3));
    return static_cast<std::size_t>(count);
  }

  TestSet operator~() const { return {~first_, ~second_}; }
  TestSet operator&(const TestSet& other) const {
    return {first_ & other.first_, second_ & other.second_};
  }
  TestSet operator|(const TestSet& other) const {
    return {first_ | other.first_, second_ | other.second_};
  }
  TestSet operator^(const TestSet& other) const {
    return {first_ ^ other.first_, second_ ^ other.second_};
  }
  TestSet& operator&=(const TestSet& other) { return *this = *this & other; }
  TestSet& operator|=(const TestSet& other) { return *this = *this | other; }
  bool operator==(const TestSet& other) const { return !(*this ^ other).any(); }
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const TestSet& tests) {
    return Hash::combine(std::move(hash), tests.word(0), tests.word(1), tests.word(2),
                         tests.word(3));
  }

 private:
  using Half [[gnu::vector_size(16)]] = Lanes;

  TestSet(Half first, Half second) : first_(first), second_(second) {}
  [[nodiscard]] Lanes word(std::size_t place) const {
    return (place < 2 ? first_ : second_)[place % 2];
  }

  Half first_{};
  Half second_{};
};

/// Some of all the tests, by block.
using TestSets = absl::InlinedVector<TestSet, 1>;
using Value = LevelsIn<TestSet>;
using ValueLogic = LevelLogicIn<TestSet>;

/// The tests in which both are known, and one is the opposite of the other.
inline TestSet opposed(const Value& a, const Value& b) {
  return (a.high & b.low) | (a.low & b.high);
}

/// A count for each test of a block, with one set for each binary digit.
class Tally {
 public:
  void add(TestSet tests) {
    for (TestSet& digit : digits_) {
      tests &= std::exchange(digit, digit ^ tests);
    }
    if (tests.any()) {
      digits_.push_back(tests);
    }
  }

  [[nodiscard]] std::int64_t sum_in(const TestSet& tests) const {
    std::size_t sum = 0;
    for (std::size_t place = 0; place < digits_.size(); ++place) {
      sum += (digits_[place] & tests).count() << place;
    }
    return static_cast<std::int64_t>(sum);
  }

  /// The tests in which this count is the larger.
  [[nodiscard]] TestSet exceeds(const Tally& other) const {
    TestSet larger;
    for (std::size_t place = 0; place < std::max(digits_.size(), other.digits_.size()); ++place) {
      const TestSet own = digit(place);
      const TestSet differs = own ^ other.digit(place);
      larger = (differs & own) | (~differs & larger);
    }
    return larger;
  }

 private:
  [[nodiscard]] TestSet digit(std::size_t place) const {
    return place < digits_.size() ? digits_[place] : TestSet();
  }

  absl::InlinedVector<TestSet, 2> digits_;  // The lowest first.
};

}  // namespace culprit::circuit::defects
