/// The fewest reports that no faults explain together.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/power/network.hpp"

namespace culprit::power {

/// Nothing after a stop.
std::optional<std::vector<report::Requirement>> find_conflict(
    const Network& network, std::span<const Call> calls, const investigation::Options& options);

}  // namespace culprit::power
