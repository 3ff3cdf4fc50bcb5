/// Ranks the defects that a board may have, and fills in a report with them.
#pragma once

#include "apps/kinds/circuit/defects/posterior.hpp"
#include "apps/kinds/circuit/details.hpp"

namespace culprit::circuit::defects {

class Ranking {
 public:
  /// Searches at once. After a stop it has what was found until then.
  Ranking(const Sites& sites, Modes& modes, std::span<const Test> tests,
          const investigation::Options& options);

  [[nodiscard]] bool is_empty() const { return findings_.explanations.empty(); }
  [[nodiscard]] bool gives_every_reading() const {
    return !is_empty() && findings_.unexplained_count == 0;
  }
  [[nodiscard]] bool is_stopped() const { return findings_.is_stopped; }

  /// Replaces the report's suspects.
  void add_suspects(report::DiagnosisReport& report, CircuitDetails& details) const;
  /// For a report that lists no minimal sets: the likeliest sets of defective sites, and a status.
  void add_diagnoses(report::DiagnosisReport& report) const;
  // These require an explanation.
  /// What each defect of the likeliest set gave, in the failing tests in which that was wrong.
  void add_account(report::DiagnosisReport& report) const;
  /// A probe and an input pattern.
  void add_next_steps(const Advice& advice, report::DiagnosisReport& report,
                      CircuitDetails& details) const;

 private:
  [[nodiscard]] RankedDefect describe(const Completion& completion) const;

  const Sites& sites_;
  const Modes& modes_;
  const investigation::Options& options_;
  TestLog log_;
  Board healthy_;
  Findings findings_;
};

}  // namespace culprit::circuit::defects
