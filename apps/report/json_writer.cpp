/// The report for programs. Its keys are a contract; `docs/circuits.md` lists them.
#include <cmath>
#include <nlohmann/json.hpp>

#include "apps/report/diagnosis_report.hpp"

namespace culprit::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr int report_version = 1;

std::string dumped(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// To twelve digits, which hides the noise of summing.
double tidy(double probability) {
  const double scale = std::pow(10, 11 - std::floor(std::log10(probability)));
  return std::isfinite(scale) ? std::round(probability * scale) / scale : probability;
}

/// Lays the report out with one key, or one item of a list, on each line.
class Layout {
 public:
  void add(std::string_view key, const Json& value) { start(key) += dumped(value); }

  template <typename Item, typename Convert>
  void add_list(std::string_view key, const std::vector<Item>& items, const Convert& convert) {
    start(key) += '[';
    for (const Item& item : items) {
      text_ += (&item == items.data() ? "\n    " : ",\n    ") + dumped(convert(item));
    }
    text_ += items.empty() ? "]" : "\n  ]";
  }

  std::string finish() { return std::move(text_) + "\n}\n"; }

 private:
  std::string& start(std::string_view key) {
    return text_ += (text_.empty() ? "{\n  " : ",\n  ") + dumped(key) + ": ";
  }

  std::string text_;
};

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
  layout.add("version", report_version);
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
