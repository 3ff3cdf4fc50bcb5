/// What a control centre wants to know of each outage: how many are dark, whom to ring, and which
/// ties to close. All this looks at connections only, and not at load or voltage.
#pragma once

#include "apps/investigation/listing.hpp"
#include "apps/kinds/power/reduction.hpp"

namespace culprit::power {

/// `parts` are the findings of the reduction's regions, or of the first few.
void find_next_steps(const Network& network, std::span<const Call> calls,
                     const Reduction& reduction, std::span<const investigation::Findings> parts,
                     const investigation::Catalogue& catalogue, report::PowerDetails& details);

}  // namespace culprit::power
