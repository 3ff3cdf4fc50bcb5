/// What a control centre wants to know of each outage: how many are dark, whom to ring, and which
/// ties to close. All this looks at connections only, and not at load or voltage.
#pragma once

#include "apps/investigation/listing.hpp"
#include "apps/kinds/power/darkness.hpp"

namespace culprit::power {

/// `parts` are the findings of the reduction's regions, or of the first few.
void find_next_steps(const Survey& survey, std::span<const investigation::Findings> parts,
                     PowerDetails& details);

}  // namespace culprit::power
