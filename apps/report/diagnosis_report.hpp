/// The result of a diagnosis, whatever was diagnosed and however it is shown.
#pragma once

#include <cstdint>
#include <variant>

#include "apps/report/circuit_details.hpp"
#include "apps/report/plan_details.hpp"
#include "apps/report/power_details.hpp"

namespace culprit::report {

struct Diagnosis {
  std::vector<std::string> faults;
  double cost;
  double probability;  ///< Among the diagnoses found.
  /// False if no conflict with it was found, and no values that fit it either.
  bool is_proved = true;
};

struct Suspect {
  std::string id;
  double probability;  ///< Of the diagnoses found that hold it, together.
  std::string description{};
};

/// An observation that the healthy model does not reproduce.
struct Failure {
  struct Mismatch {
    std::string name;
    std::string expected;
    std::string observed;
  };

  std::size_t number;  ///< From 1.
  /// Empty if no single value is wrong, and only their combination is impossible.
  std::vector<Mismatch> mismatches;
};

struct DiagnosisReport {
  enum class Status : std::uint8_t { Healthy, Diagnosed, Unexplained, Stopped };
  enum class Minimal : std::uint8_t { Subset, Cardinality, Cost };

  std::string kind;
  std::string model;
  std::string component_noun;  ///< Such as "gate".
  std::size_t component_count = 0;
  std::string fault_model;
  bool trusts_passing = false;
  std::size_t observation_count = 0;
  std::vector<Failure> failures;

  Status status = Status::Stopped;
  Minimal minimal = Minimal::Subset;
  std::size_t limit = 0;
  bool is_complete = false;    ///< The list holds every diagnosis.
  bool has_found_all = false;  ///< The count and the probabilities are over them all.
  bool shows_count = false;
  std::string count = "0";  ///< Of those found, in decimal.
  bool is_proved_minimal = true;
  std::string engine;
  std::vector<Diagnosis> diagnoses;  ///< By cost, and then by names.
  std::vector<Suspect> suspects;     ///< The likeliest first.
  std::string advice;                ///< What to try when nothing explains the observations.
  std::vector<std::string> notes;    ///< What was left out or cut short.
  /// The fewest observations or requirements that cannot hold together.
  std::optional<std::vector<Requirement>> conflict;
  std::variant<CircuitDetails, PowerDetails, PlanDetails, OverrunDetails> details;
};

std::string to_text(const DiagnosisReport& report);
const char* name_of(DiagnosisReport::Status status);
std::string to_json(const DiagnosisReport& report);

}  // namespace culprit::report
