/// Diagnoses a network: asks the theory region by region, and words the result.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/power/network.hpp"

namespace culprit::power {

report::DiagnosisReport diagnose(const Network& network, std::span<const Call> calls,
                                 const investigation::Options& options);

}  // namespace culprit::power
