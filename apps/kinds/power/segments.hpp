/// Joins wires that are in a row.
#pragma once

#include "apps/kinds/power/reduction.hpp"

namespace culprit::power {

/// Drops the branches that lead to no kept node, and joins segments at each other node that has
/// just two.
std::vector<Segment> join_segments(std::vector<Segment> segments, const std::vector<bool>& is_kept);

}  // namespace culprit::power
