/// Chooses what a picture of a diagnosed network shows.
#pragma once

#include "apps/kinds/power/network.hpp"
#include "apps/report/diagnosis_report.hpp"
#include "apps/report/diagram.hpp"

namespace culprit::power {

/// All of a small network. Of a large one, what is nearest to the suspects.
report::Diagram diagram_of(const Network& network, std::span<const Call> calls,
                           const report::DiagnosisReport& report);

}  // namespace culprit::power
