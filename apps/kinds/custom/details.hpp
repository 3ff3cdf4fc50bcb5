/// How the report on a system of the user's own kind is worded and drawn.
#pragma once

#include "apps/kinds/custom/system.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::custom {

class SystemDetails : public report::Details {
 public:
  explicit SystemDetails(const System& system) : system_(system) {}

  [[nodiscard]] report::Words words(const report::DiagnosisReport& report) const override;
  void add_keys(const report::DiagnosisReport& report, report::Layout& layout) const override;
  /// A box for each component, and an arrow for each key whose value is another component.
  [[nodiscard]] std::optional<report::Diagram> diagram(
      const report::DiagnosisReport& report) const override;

 private:
  const System& system_;
};

}  // namespace culprit::custom
