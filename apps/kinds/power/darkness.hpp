/// How much of a region an outage leaves dark, and which node would tell most about it.
#pragma once

#include "apps/investigation/listing.hpp"
#include "apps/kinds/power/details.hpp"
#include "apps/kinds/power/reduction.hpp"

namespace culprit::power {

enum class Light : std::uint8_t { Dark, Lit, Either };
/// Under one set of faults, for each node of a region.
using Lighting = std::vector<Light>;

class OpenTheory;

/// What is the same for all the regions of one diagnosis.
struct Survey {
  const Network& network;
  const Reduction& reduction;
  const investigation::Catalogue& catalogue;
  /// Says what is dark, and then the one region is the whole network. With null, the wiring does.
  OpenTheory* theory;
  std::span<const std::string> out_of_reach;
};

/// Fills in the least and the most dark, and the probe. `part` has at least one diagnosis.
void weigh_darkness(const Survey& survey, const Region& region, const investigation::Findings& part,
                    Outage& outage);

}  // namespace culprit::power
