/// Whether any input pattern can tell two sets of defects apart, and which.
#pragma once

#include <stop_token>

#include "apps/kinds/circuit/defects/defect.hpp"
#include "apps/kinds/circuit/details.hpp"

namespace culprit::circuit::defects {

// In both, an intermittent defect is supposed to act.

/// Gives all but the names of the two.
Separation separate(const Sites& sites, const std::vector<Defect>& first,
                    const std::vector<Defect>& second, const std::stop_token& stop);

/// True if a quick proof shows that no pattern can, even at the first wire that they must all pass.
bool are_plainly_equivalent(const Sites& sites, const std::vector<Defect>& first,
                            const std::vector<Defect>& second, const std::stop_token& stop);

}  // namespace culprit::circuit::defects
