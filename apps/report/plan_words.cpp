#include <algorithm>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {
namespace {

std::string leeway_text(const Leeway& leeway) {
  if (!leeway.enough) {
    return fmt::format(
        "{}: {}", leeway.id,
        leeway.is_exact ? "no value is enough" : "no value was found that is enough");
  }
  return fmt::format("{}: from {} to {}{}", leeway.id, leeway.given, *leeway.enough,
                     leeway.is_exact ? "" : ", or perhaps less");
}

}  // namespace

Words words_for(const DiagnosisReport& report, const PlanDetails& details) {
  using Status = DiagnosisReport::Status;
  Words words{counted(report.component_count, "requirement"), ""};
  if (report.status == Status::Healthy) {
    words.verdict = "The plan can work. \"culprit plan\" gives its shortest schedule.";
  } else if (report.status == Status::Unexplained) {
    words.verdict = "The plan cannot work, whichever requirements are dropped.";
  } else if (!report.diagnoses.empty()) {
    words.verdict =
        fmt::format("The plan cannot work. It can without {}.", listed(report.diagnoses[0].faults));
  }
  if (report.conflict) {
    words.evidence.push_back(conflict_section(*report.conflict));
  }
  Section& moves = words.advice.emplace_back(Section{"How far one alone would have to move", {}});
  std::ranges::transform(details.leeway, std::back_inserter(moves.lines), leeway_text);
  if (details.is_too_large) {
    words.caveats = {"The plan is too large to look for diagnoses that keep the deadline."};
  }
  return words;
}

Words words_for(const DiagnosisReport& report, const OverrunDetails& details) {
  using Status = DiagnosisReport::Status;
  Words words{fmt::format("{}, {}", counted(report.component_count, "step"),
                          counted(report.observation_count, "run")),
              likeliest(report, "overran", "overran"),
              {failures_section(report, "run", "finished at")}};
  words.evidence[0].title = "Not as planned";
  if (report.status == Status::Healthy) {
    words.verdict = fmt::format("No step overran. The plan ends at {}.", details.planned_end);
  } else if (report.status == Status::Unexplained) {
    words.verdict = "No overruns explain these finishing times.";
  } else if (!details.expected_ends.empty()) {
    const auto [soonest, latest] = std::ranges::minmax(details.expected_ends);
    words.verdict +=
        fmt::format(" The end, planned for {}, is now expected at {}{}.", details.planned_end,
                    soonest, soonest == latest ? "" : fmt::format(" to {}", latest));
    words.caveats = {"Resources and the deadline play no part in this."};
  }
  return words;
}

}  // namespace culprit::report
