/// Diagnoses a circuit over numbers, by the conflicts that `arithmetic.pfc` runs into.
#pragma once

#include <span>

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

/// Requires that the diagnoser has the model and the theory. Fills in failures and diagnoses.
void diagnose_by_propagation(const Circuit& circuit, std::span<const NumberTest> tests,
                             investigation::Diagnoser& diagnoser, report::DiagnosisReport& report);

}  // namespace culprit::circuit
