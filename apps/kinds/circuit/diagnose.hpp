/// Diagnoses a circuit: chooses the hints, asks the theory, and fills in the report.
#pragma once

#include "apps/investigation/kind.hpp"
#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/defects/ranking.hpp"
#include "apps/kinds/circuit/hints/cones.hpp"

namespace culprit::circuit {

class CircuitDiagnoser : public investigation::Inquiry {
 public:
  CircuitDiagnoser(const Circuit& circuit, const investigation::Options& options);

  void answer(const investigation::Question& question, report::DiagnosisReport& report) override;
  void diagnose(const Tests& tests, const Advice& advice, report::DiagnosisReport& report);

 private:
  using Findings = investigation::Findings;
  using Report = report::DiagnosisReport;

  /// Loaded when it is first needed, as a hint may answer without it.
  CircuitTheory& theory();
  void examine(std::span<const Test> tests, const std::vector<report::Failure>* failures,
               const std::function<void(investigation::Examiner&)>& ask);
  void find_failures(std::span<const Test> tests, std::span<const Block> blocks, Report& report);
  Findings find(std::span<const Test> tests, Report& report);
  /// Only the gates for which `is_suspect` holds may be faulty. With null, all may.
  Findings ask_theory(std::span<const Test> tests, const Report& report,
                      const std::function<bool(std::size_t)>& is_suspect);
  [[nodiscard]] Findings solve_one(const Test& test, const Cones& cones) const;
  void add_advice(std::span<const Test> tests, const Advice& advice, Report& report,
                  CircuitDetails& details);
  [[nodiscard]] bool wants_smallest() const;
  /// False if it gave up before it found any.
  bool list_minimal_sets(std::span<const Test> tests, Report& report);

  /// It is in ranked_diagnosis.cpp. False if there is no ranking to give. The report then has only
  /// notes.
  bool diagnose_with_ranking(std::span<const Test> tests, const Advice& advice, Report& report,
                             CircuitDetails& details);
  void describe_suspects(std::vector<Suspect>& suspects) const;

  const Circuit& circuit_;
  const investigation::Options& options_;
  bool are_priors_alike_;
  bool expects_any_reading_ = false;
  bool has_ranking_ = false;  // So the question has an answer even without minimal sets.
  std::optional<CircuitTheory> theory_;
  std::optional<defects::Sites> sites_;
  std::optional<defects::Modes> modes_;
  investigation::Catalogue catalogue_;  // A gate's place is its component.
};

}  // namespace culprit::circuit
