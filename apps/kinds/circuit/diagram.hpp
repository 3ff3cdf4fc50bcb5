/// Chooses what a picture of a diagnosed circuit shows.
#pragma once

#include "apps/kinds/circuit/circuit.hpp"
#include "apps/report/diagnosis_report.hpp"
#include "apps/report/diagram.hpp"

namespace culprit::circuit {

/// All of a small circuit. Of a large one: the suspects, and their ways to the failing wires.
report::Diagram diagram_of(const Circuit& circuit, const report::DiagnosisReport& report);

}  // namespace culprit::circuit
