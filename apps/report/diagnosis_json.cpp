/// The report for programs. Its keys are a contract; `docs/circuits.md` lists them.
#include "apps/report/diagnosis_report.hpp"
#include "apps/report/json_layout.hpp"

namespace culprit::report {
namespace {

/// A string for what JSON cannot hold exactly, such as 1/3.
Json scalar(const std::string& text) {
  const Json parsed = Json::parse(text, nullptr, false);
  return parsed.is_number_integer() || parsed.is_boolean() ? parsed : Json(text);
}

Json failure_json(const Failure& failure) {
  Json mismatches = Json::array();
  for (const auto& [name, expected, observed] : failure.mismatches) {
    mismatches.push_back(
        {{"name", name}, {"expected", scalar(expected)}, {"observed", scalar(observed)}});
  }
  return {{"observation", failure.number}, {"mismatches", std::move(mismatches)}};
}

}  // namespace

std::string to_json(const DiagnosisReport& report) {
  constexpr std::array statuses{"healthy", "diagnosed", "unexplained", "stopped"};
  constexpr std::array minimals{"subset", "cardinality", "cost"};
  Layout layout;
  layout.add("status", statuses[static_cast<std::size_t>(report.status)]);
  layout.add("complete", report.is_complete);
  layout.add("engine", report.engine);
  layout.add("model", report.model);
  layout.add("fault_model", report.fault_model);
  layout.add("trust_passing", report.trusts_passing);
  layout.add("minimal", minimals[static_cast<std::size_t>(report.minimal)]);
  layout.add("proved_minimal", report.is_proved_minimal);
  layout.add("observations", report.observation_count);
  layout.add_list("failures", report.failures, failure_json);
  layout.add_list("diagnoses", report.diagnoses, [](const Diagnosis& diagnosis) {
    Json item = Json::object();
    item["faults"] = diagnosis.faults;
    item["cost"] = diagnosis.cost;
    item["probability"] = tidy(diagnosis.probability);
    if (!diagnosis.is_proved) {
      item["proved_consistent"] = false;
    }
    return item;
  });
  layout.add_list("suspects", report.suspects, [](const Suspect& suspect) {
    return Json{{"id", suspect.id}, {"probability", tidy(suspect.probability)}};
  });
  return layout.finish();
}

}  // namespace culprit::report
