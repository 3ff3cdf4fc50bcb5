/// Diagnoses a circuit: supplies the facts for `theory.pl`, and words the result.
#pragma once

#include "apps/circuit/circuit.hpp"
#include "apps/diagnosis/diagnoser.hpp"

namespace culprit::circuit {

struct FaultOptions {
  /// One of the theory's `fault_model/1`, with `-` for `_`.
  std::string model = "periodic";
  bool trusts_passing = false;

  friend bool operator==(const FaultOptions&, const FaultOptions&) = default;
};

/// For logic gates, and for adders and multipliers.
std::string_view theory_text();
std::string_view arithmetic_theory_text();

report::DiagnosisReport diagnose(const Circuit& circuit, const Tests& tests,
                                 const FaultOptions& faults, const diagnosis::Options& options);

}  // namespace culprit::circuit
