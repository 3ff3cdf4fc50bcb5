/// Which open wires to close.
#pragma once

#include "apps/kinds/power/details.hpp"
#include "apps/kinds/power/network.hpp"

namespace culprit::power {

/// With those components taken out, the tie that brings most back, then the best after that one,
/// and so on. Each joins a live island to a dead one, so none closes a loop.
std::vector<Tie> choose_ties(const Network& network, const Faults& isolated);

}  // namespace culprit::power
