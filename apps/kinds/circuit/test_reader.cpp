#include <fmt/core.h>

#include <algorithm>

#include "apps/data/observations.hpp"
#include "apps/data/values.hpp"
#include "apps/kinds/circuit/readers.hpp"

namespace culprit::circuit {
namespace {

Test test_from(const data::Observation& observation, const Circuit& circuit) {
  Test test;
  test.reserve(observation.readings.size());
  for (const auto& [name, value] : observation.readings) {
    const std::optional<bool> bit = data::truth_value(value);
    if (!bit) {
      observation.place.refuse(
          fmt::format("the value {} of {} is not 0 or 1. Leave it empty if it is unknown.",
                      data::in_quotes(value), data::in_quotes(circuit.wires[name])));
    }
    test.push_back({static_cast<WireId>(name), *bit});
  }
  std::sort(test.begin(), test.end(), [](Reading a, Reading b) { return a.wire < b.wire; });
  return test;
}

NumberTest number_test_from(const data::Observation& observation, const Circuit& circuit) {
  NumberTest test;
  for (const auto& [name, value] : observation.readings) {
    const std::optional<std::string> number = data::exact_number(value);
    if (!number) {
      observation.place.refuse(
          fmt::format("the value {} of {} is not a number such as 12, -2.5 or 1/3.",
                      data::in_quotes(value), data::in_quotes(circuit.wires[name])));
    }
    test.push_back({static_cast<WireId>(name), *number});
  }
  std::sort(test.begin(), test.end(), [](const auto& a, const auto& b) { return a.wire < b.wire; });
  return test;
}

}  // namespace

Tests read_tests(const Circuit& circuit, std::span<const data::Observation> observations) {
  Tests tests;
  for (const data::Observation& observation : observations) {
    if (circuit.is_over_numbers()) {
      tests.of_numbers.push_back(number_test_from(observation, circuit));
    } else {
      tests.of_bits.push_back(test_from(observation, circuit));
    }
  }
  return tests;
}

}  // namespace culprit::circuit
