/// What the diagnosis of a plan says beyond its diagnoses.
#pragma once

#include "apps/kinds/planning/reports/timetable.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::planning {

/// How far one requirement alone would have to move.
struct Leeway {
  std::string id;
  std::int64_t given;
  std::optional<std::int64_t> enough{};
  bool is_exact = true;  ///< Otherwise less may be enough, or some amount where none was found.
};

/// Of the question why a plan cannot work.
struct PlanDetails : report::Details {
  [[nodiscard]] report::Words words(const report::DiagnosisReport& report) const override;
  void add_keys(const report::DiagnosisReport& report, report::Layout& layout) const override;
  [[nodiscard]] report::Picture picture(const report::DiagnosisReport& report,
                                        const std::stop_token& stop) const override;

  std::size_t requirement_count = 0;
  std::vector<Mark> marks;
  std::vector<Leeway> leeway;
  bool is_too_large = false;  ///< Only the diagnoses with the deadline were looked for.
  Timetable timetable;        ///< One that works, or else the shortest without the deadline.
};

/// Of the question which steps ran late.
struct OverrunDetails : report::Details {
  [[nodiscard]] report::Words words(const report::DiagnosisReport& report) const override;
  void add_keys(const report::DiagnosisReport& report, report::Layout& layout) const override;
  [[nodiscard]] report::Picture picture(const report::DiagnosisReport& report,
                                        const std::stop_token& stop) const override;

  std::string what_to_check;  ///< If nothing explains the times.
  std::int64_t planned_end = 0;
  std::vector<std::int64_t> expected_ends;  ///< By diagnosis.
  Timetable timetable;                      ///< Under the first.
};

}  // namespace culprit::planning
