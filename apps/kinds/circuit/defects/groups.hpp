/// Finds the suspects that no test can tell apart.
#pragma once

#include "apps/kinds/circuit/defects/posterior.hpp"

namespace culprit::circuit::defects {

/// For each suspect, the place of the first whose likeliest defect is proved to give the same
/// outputs as its own for every input pattern. Only the hundred likeliest are compared.
std::vector<std::size_t> first_equivalents(std::span<const Suspicion> suspects, const Sites& sites,
                                           const std::stop_token& stop);

}  // namespace culprit::circuit::defects
