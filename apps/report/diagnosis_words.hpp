/// What a diagnosis says in words, for the text and for the page. Each kind of model has its own.
#pragma once

#include "apps/report/diagnosis_report.hpp"

namespace culprit::report {

struct Words {
  std::string subject;  ///< What was diagnosed, after its name.
  std::string verdict;
  std::vector<Section> evidence{};  ///< Before the diagnoses,
  std::vector<Section> advice{};    ///< and after them.
  bool needs_list = true;           ///< False if the evidence has the diagnoses, in a shorter form.
  std::vector<std::string> caveats{};
};

/// Families where there are any, or else diagnoses.
Section diagnoses_section(const DiagnosisReport& report);
Section suspects_section(const DiagnosisReport& report);
Words words_for(const DiagnosisReport& report);
Words words_for(const DiagnosisReport& report, const CircuitDetails& details);
Words words_for(const DiagnosisReport& report, const PowerDetails& details);
Words words_for(const DiagnosisReport& report, const PlanDetails& details);
Words words_for(const DiagnosisReport& report, const OverrunDetails& details);

/// Of a report with diagnoses. `singular` and `plural` follow the ids, as "is faulty" does.
std::string likeliest(const DiagnosisReport& report, std::string_view singular,
                      std::string_view plural);
/// `noun` is what an observation is called, and `verb` stands between a name and its value.
Section failures_section(const DiagnosisReport& report, std::string_view noun,
                         std::string_view verb);
Section conflict_section(const std::vector<Requirement>& conflict);

}  // namespace culprit::report
