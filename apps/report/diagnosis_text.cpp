/// The report for people: the verdict first, then the evidence, the diagnoses and the suspects.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "apps/report/diagnosis_report.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {
namespace {

using Status = DiagnosisReport::Status;

constexpr std::size_t most_failures = 8;
constexpr std::size_t most_mismatches = 3;
constexpr std::size_t most_suspects = 8;

class DiagnosisText : Text {
 public:
  explicit DiagnosisText(const DiagnosisReport& report) : report_(report) {}

  std::string write() {
    line("{}: {}, {} faults{}.", report_.model,
         counted(report_.component_count, report_.component_noun), report_.fault_model,
         report_.trusts_passing ? ", passing tests trusted" : "");
    line("{}", verdict());
    write_failures();
    if (report_.status != Status::Healthy && !report_.diagnoses.empty()) {
      write_diagnoses();
      write_suspects();
      line("\n{}", completeness());
    }
    if (!is_all_proved()) {
      line(
          "\nPropagation alone could not prove {} consistent: it found no conflict, and no values\n"
          "that fit either. If there are none, more must be faulty.",
          report_.status == Status::Healthy ? "the healthy model" : "the marked diagnoses");
    }
    if (report_.status == Status::Unexplained) {
      line("\n{}", report_.advice);
    }
    if (report_.engine == "search") {
      line("The {} engine gave this answer.", report_.engine);
    }
    return finish();
  }

 private:
  [[nodiscard]] bool is_all_proved() const {
    return std::ranges::all_of(report_.diagnoses, &Diagnosis::is_proved);
  }

  [[nodiscard]] std::string verdict() const {
    const std::vector<Diagnosis>& diagnoses = report_.diagnoses;
    if (report_.status == Status::Healthy && !is_all_proved()) {
      return "No conflict was found, so nothing points to a fault.";
    }
    if (report_.status == Status::Healthy) {
      return report_.observation_count == 0
                 ? "There are no tests, so nothing points to a fault."
                 : "Nothing needs to be faulty: the healthy model explains every test.";
    }
    if (diagnoses.empty()) {
      return report_.status == Status::Stopped
                 ? "Stopped before any diagnosis was found."
                 : fmt::format("No set of faulty {}s explains these tests.",
                               report_.component_noun);
    }
    const auto ties = static_cast<std::size_t>(
        std::count_if(diagnoses.begin(), diagnoses.end(),
                      [&](const Diagnosis& other) { return other.cost == diagnoses[0].cost; }));
    const std::vector<std::string>& faults = diagnoses[0].faults;
    if (ties > 1) {
      return fmt::format("{}{} diagnoses are equally likely. One is {}.",
                         ties == diagnoses.size() && !report_.is_complete ? "At least " : "", ties,
                         listed(faults));
    }
    const bool is_only = diagnoses.size() == 1 && report_.is_complete &&
                         report_.minimal == DiagnosisReport::Minimal::Subset;
    const char* lead =
        is_only ? "The only minimal diagnosis is"
                : (report_.status == Status::Stopped ? "The likeliest diagnosis so far is"
                                                     : "The likeliest diagnosis is");
    return fmt::format("{} that {} {} faulty.", lead, faults.empty() ? "nothing" : listed(faults),
                       faults.size() > 1 ? "are" : "is");
  }

  void write_failures() {
    const std::vector<Failure>& failures = report_.failures;
    if (failures.empty()) {
      return;
    }
    line("\n{} of {} failed:", failures.size(), counted(report_.observation_count, "test"));
    for (const Failure& failure : first(failures, most_failures)) {
      std::vector<std::string> wrong;
      for (const auto& [name, expected, observed] : first(failure.mismatches, most_mismatches)) {
        wrong.push_back(fmt::format("{} is {}, not {}", name, observed, expected));
      }
      if (failure.mismatches.size() > most_mismatches) {
        wrong.push_back(fmt::format("and {} more", failure.mismatches.size() - most_mismatches));
      }
      if (wrong.empty()) {
        wrong.emplace_back("no values of the unknown inputs give all these readings");
      }
      line("  test {}: {}", failure.number, fmt::join(wrong, "; "));
    }
    if (failures.size() > most_failures) {
      line("  and {} more (--format json lists them all)", failures.size() - most_failures);
    }
  }

  void write_diagnoses() {
    line("\nDiagnoses, likeliest first:");
    const std::size_t width = std::to_string(report_.diagnoses.size()).size();
    std::size_t number = 0;
    for (const Diagnosis& diagnosis : report_.diagnoses) {
      line("  {:>{}}. {:>6}  {}{}", ++number, width, percent(diagnosis.probability),
           fmt::join(diagnosis.faults, ", "), diagnosis.is_proved ? "" : "  (not proved)");
    }
  }

  void write_suspects() {
    const std::span<const Suspect> shown = first(report_.suspects, most_suspects);
    std::size_t width = 0;
    for (const Suspect& suspect : shown) {
      width = std::max(width, suspect.id.size());
    }
    line("\nMost suspect {}s:", report_.component_noun);
    for (const Suspect& suspect : shown) {
      line("  {:>6}  {:<{}}  {}", percent(suspect.probability), suspect.id, width,
           suspect.description);
    }
    if (report_.suspects.size() > shown.size()) {
      line("  and {} more", report_.suspects.size() - shown.size());
    }
  }

  [[nodiscard]] std::string completeness() const {
    constexpr std::array kinds{"minimal", "smallest", "cheapest"};
    const char* kind = kinds[static_cast<std::size_t>(report_.minimal)];
    if (report_.is_complete) {
      return fmt::format("The list is whole: it holds every {} diagnosis.", kind);
    }
    if (!is_all_proved()) {
      return "The list may not be whole. The probabilities are relative to the diagnoses listed.";
    }
    return fmt::format(
        "The list is not whole: {}\nThe probabilities are relative to the diagnoses listed.{}",
        report_.status == Status::Stopped
            ? "the search was stopped."
            : fmt::format("there are more {} diagnoses. --limit 0 lists them all.", kind),
        report_.is_proved_minimal ? "" : "\nThere may be smaller diagnoses inside these.");
  }

  const DiagnosisReport& report_;
};

}  // namespace

std::string to_text(const DiagnosisReport& report) { return DiagnosisText(report).write(); }

}  // namespace culprit::report
