/// Diagnoses a circuit: chooses the hints, asks the theory, and words the result.
#pragma once

#include "abduction/compiled/reused_encoding.hpp"
#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/facts.hpp"
#include "apps/kinds/circuit/hints/cones.hpp"

namespace culprit::circuit {

/// The arguments must outlive it. The options' stop token and statistics may change between calls.
class CircuitDiagnoser {
 public:
  /// With `will_repeat`, the theory is grounded once for all calls. That makes one call slower.
  CircuitDiagnoser(const Circuit& circuit, FaultOptions faults,
                   const investigation::Options& options, bool will_repeat = false);

  report::DiagnosisReport diagnose(const Tests& tests);
  /// Adds to a report of the same tests.
  void advise(const Tests& tests, const AdviceOptions& advice, report::DiagnosisReport& report);

 private:
  using Findings = investigation::Findings;

  CircuitTheory& theory();
  Findings find(std::span<const Test> tests, report::DiagnosisReport& report);
  /// Only the gates for which `is_suspect` holds may be faulty.
  Findings ask_theory(std::span<const Test> tests, const report::DiagnosisReport& report,
                      const std::function<bool(std::size_t)>& is_suspect, std::size_t limit);
  Findings ask_of_heads(std::span<const Test> tests, const report::DiagnosisReport& report,
                        const Cones& cones);
  [[nodiscard]] Findings solve_one(const Test& test, const Cones& cones) const;
  static investigation::Choice choice_of(std::span<const std::size_t> gates);
  [[nodiscard]] bool wants_smallest() const;

  const Circuit& circuit_;
  FaultOptions faults_;
  const investigation::Options& options_;
  bool will_repeat_;
  bool are_priors_alike_;
  std::optional<CircuitTheory> theory_;
  abduction::ReusedEncoding reused_;
  investigation::Catalogue catalogue_;  // A gate's place is its component.
};

}  // namespace culprit::circuit
