/// Diagnoses a circuit: supplies the facts for `theory.pl`, and words the result.
#pragma once

#include <span>

#include "apps/circuit/circuit.hpp"
#include "apps/diagnosis/diagnoser.hpp"

namespace culprit::circuit {

struct FaultOptions {
  /// One of the theory's `fault_model/1`, with `-` for `_`.
  std::string model = "periodic";
  bool trusts_passing = false;
};

std::string_view theory_text();

report::DiagnosisReport diagnose(const Circuit& circuit, std::span<const Test> tests,
                                 const FaultOptions& faults, const diagnosis::Options& options);

}  // namespace culprit::circuit
