/// The choices that abduction and diagnosis share. Include <culprit/culprit.hpp>.
#pragma once

#include <cstdint>

namespace culprit {

/// Which sets to list: those with no smaller one inside, those with the fewest members, those with
/// the least cost, or all. A diagnosis is always minimal, so it does not take `None`.
enum class Minimal : std::uint8_t { Subset, Cardinality, Cost, None };

/// Which engine answers. `Auto` grounds the theory, and searches if that cannot be done.
enum class Method : std::uint8_t { Auto, Search, Compiled };

}  // namespace culprit
