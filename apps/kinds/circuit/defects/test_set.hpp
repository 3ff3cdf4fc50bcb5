/// Values in 256 tests at once.
#pragma once

#include <absl/container/inlined_vector.h>

#include <bitset>
#include <random>

#include "apps/kinds/circuit/gate_logic.hpp"

namespace culprit::circuit::defects {

inline constexpr std::size_t tests_per_block = 256;
/// Some of the tests of one block.
using TestSet = std::bitset<tests_per_block>;
/// Some of all the tests, by block.
using TestSets = absl::InlinedVector<TestSet, 1>;
using Value = LevelsIn<TestSet>;
using ValueLogic = LevelLogicIn<TestSet>;

/// The tests in which both are known, and one is the opposite of the other.
inline TestSet opposed(const Value& a, const Value& b) {
  return (a.high & b.low) | (a.low & b.high);
}

/// An unknown value stays unknown.
inline Value inverted_in(const Value& value, const TestSet& tests) {
  const TestSet change = value.known() & tests;
  return {value.high ^ change, value.low ^ change};
}

/// Each test is in it by an even chance.
inline TestSet random_tests(std::mt19937_64& random) {
  TestSet tests;
  for (std::size_t test = 0; test < tests_per_block; test += lane_count) {
    tests = tests << lane_count | TestSet(random());
  }
  return tests;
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
