/// Costs, in fixed point so that sums do not depend on their order.
#pragma once

#include <cmath>
#include <cstdint>

namespace culprit::abduction {

/// In millionths.
using Cost = std::int64_t;

inline constexpr double cost_unit = 1e6;
inline constexpr double largest_cost = 1e9;
/// Sums that differ by no more than this may differ by rounding alone.
inline constexpr Cost cost_tolerance = 8;

inline Cost to_cost(double value) { return std::llround(value * cost_unit); }
inline double cost_value(Cost cost) { return static_cast<double>(cost) / cost_unit; }
/// Requires a probability strictly between 0 and 1.
inline Cost cost_of_prior(double prior) { return to_cost(-std::log(prior / (1 - prior))); }

}  // namespace culprit::abduction
