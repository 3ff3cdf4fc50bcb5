/// What the report on a circuit says beyond its diagnoses.
#pragma once

#include <cstdint>
#include <optional>

#include "apps/kinds/circuit/circuit.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::circuit {

using Pattern = std::vector<std::pair<std::string, bool>>;

/// A new test that tells two diagnoses apart.
struct Separation {
  enum class Outcome : std::uint8_t { Found, Impossible, Unknown };

  std::vector<std::string> first;
  std::vector<std::string> second;
  Outcome outcome = Outcome::Unknown;
  Pattern inputs{};
  Pattern outputs{};  ///< Those that differ, as they are under the first.
};

/// The patterns at the inputs of a gate that the healthy circuit has in none of the tests.
struct Unexercised {
  std::string gate;
  std::string count;
  std::vector<std::string> patterns;  ///< Empty for a wide gate.
};

struct CircuitDetails : report::Details {
  explicit CircuitDetails(const Circuit& own) : circuit(own) {}

  [[nodiscard]] report::Words words(const report::DiagnosisReport& report) const override;
  void add_keys(const report::DiagnosisReport& report, report::Layout& layout) const override;
  [[nodiscard]] std::optional<report::Diagram> diagram(
      const report::DiagnosisReport& report) const override;

  const Circuit& circuit;
  std::vector<Separation> separations;
  std::optional<std::vector<Unexercised>> unexercised;
};

}  // namespace culprit::circuit
