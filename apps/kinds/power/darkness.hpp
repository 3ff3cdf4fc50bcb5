/// How much of a region an outage leaves dark, and which node would tell most about it.
#pragma once

#include "apps/investigation/listing.hpp"
#include "apps/kinds/power/reduction.hpp"

namespace culprit::power {

/// Fills in the least and the most dark, and the probe. `part` has at least one diagnosis.
void weigh_darkness(const Network& network, const Reduction& reduction, const Region& region,
                    const investigation::Findings& part, const investigation::Catalogue& catalogue,
                    report::Outage& outage);

}  // namespace culprit::power
