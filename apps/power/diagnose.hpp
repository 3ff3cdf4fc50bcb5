/// Diagnoses a network: asks the theory region by region, and words the result.
#pragma once

#include "apps/diagnosis/diagnoser.hpp"
#include "apps/power/network.hpp"

namespace culprit::power {

report::DiagnosisReport diagnose(const Network& network, std::span<const Call> calls,
                                 const diagnosis::Options& options);

}  // namespace culprit::power
