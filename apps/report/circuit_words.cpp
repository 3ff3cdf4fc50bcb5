#include <algorithm>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {

Words words_for(const DiagnosisReport& report, const CircuitDetails& /*details*/) {
  using Status = DiagnosisReport::Status;
  Words words{
      fmt::format("{}, {} faults{}", counted(report.component_count, report.component_noun),
                  report.fault_model, report.trusts_passing ? ", passing tests trusted" : ""),
      likeliest(report, "is faulty", "are faulty"),
      {failures_section(report, "test", "is")}};
  const bool is_proved = std::ranges::all_of(report.diagnoses, &Diagnosis::is_proved);
  if (report.status == Status::Unexplained) {
    words.verdict =
        fmt::format("No set of faulty {}s explains these tests.", report.component_noun);
  } else if (report.status == Status::Healthy && report.observation_count == 0) {
    words.verdict = "There are no tests, so nothing points to a fault.";
  } else if (report.status == Status::Healthy) {
    words.verdict = is_proved ? "Nothing needs to be faulty: the healthy model explains every test."
                              : "No conflict was found, so nothing points to a fault.";
  }
  if (!is_proved) {
    words.caveats = {
        fmt::format(
            "Propagation alone could not prove {} consistent.",
            report.status == Status::Healthy ? "the healthy model" : "the marked diagnoses"),
        "It found no conflict, and no values that fit. If there are none, more must be faulty."};
  }
  return words;
}

}  // namespace culprit::report
