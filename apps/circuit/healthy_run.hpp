/// Which tests the healthy circuit reproduces, and what is wrong in the others.
#pragma once

#include <span>
#include <stop_token>

#include "apps/circuit/circuit.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::circuit {

/// Simulates with three values. Where unknown inputs leave a reading open, a SAT solver decides.
std::vector<report::Failure> find_failures(const Circuit& circuit, std::span<const Test> tests,
                                           const std::stop_token& stop);

}  // namespace culprit::circuit
