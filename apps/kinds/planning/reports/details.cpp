#include "apps/kinds/planning/reports/details.hpp"

#include <algorithm>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/json_layout.hpp"
#include "apps/report/text.hpp"

namespace culprit::planning {

using namespace report;  // This file is nothing but wording.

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

Words PlanDetails::words(const DiagnosisReport& report) const {
  using Status = DiagnosisReport::Status;
  Words words{counted(requirement_count, "requirement"), ""};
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
  std::ranges::transform(leeway, std::back_inserter(moves.lines), leeway_text);
  if (is_too_large) {
    words.caveats = {"The plan is too large to look for diagnoses that keep the deadline."};
  }
  return words;
}

Words OverrunDetails::words(const DiagnosisReport& report) const {
  using Status = DiagnosisReport::Status;
  Words words{fmt::format("{}, {}", counted(timetable.bars.size(), "step"),
                          counted(report.observation_count, "run")),
              likeliest(report, "overran", "overran"),
              {failures_section(report, "finished at")}};
  words.evidence[0].title = "Not as planned";
  if (report.status == Status::Healthy) {
    words.verdict = fmt::format("No step overran. The plan ends at {}.", planned_end);
  } else if (report.status == Status::Unexplained) {
    words.verdict = "No overruns explain these finishing times.";
    words.caveats = {what_to_check};
  } else if (!expected_ends.empty()) {
    const auto [soonest, latest] = std::ranges::minmax(expected_ends);
    words.verdict += fmt::format(" The end, planned for {}, is now expected at {}{}.", planned_end,
                                 soonest, soonest == latest ? "" : fmt::format(" to {}", latest));
    words.caveats = {"Resources and the deadline play no part in this."};
    words.drawings = {{"Under the first diagnosis, with overruns as !", gantt_lines(timetable)}};
  }
  return words;
}

void PlanDetails::add_keys(const DiagnosisReport& /*report*/, Layout& layout) const {
  layout.add_list("leeway", leeway, [](const Leeway& each) {
    return Json{{"id", each.id},
                {"given", each.given},
                {"enough", each.enough ? Json(*each.enough) : Json()},
                {"exact", each.is_exact}};
  });
}

void OverrunDetails::add_keys(const DiagnosisReport& /*report*/, Layout& layout) const {
  layout.add("planned_end", planned_end);
  layout.add("expected_ends", expected_ends);
}

Picture PlanDetails::picture(const DiagnosisReport& /*report*/,
                             const std::stop_token& /*stop*/) const {
  return gantt_chart(timetable, marks);
}

Picture OverrunDetails::picture(const DiagnosisReport& /*report*/,
                                const std::stop_token& /*stop*/) const {
  return gantt_chart(timetable);
}

}  // namespace culprit::planning
