/// Finds the readings of which the theory can make nothing, such as a mistyped word.
#pragma once

#include "apps/investigation/advice/examiner.hpp"
#include "apps/kinds/custom/facts.hpp"

namespace culprit::custom {

/// Warns of them, and gives the observations without those that make no difference to the theory,
/// so that none of them passes for a test. The examiner must be for the same observations.
investigation::Diagnoser::Observations meaningful_readings(
    const investigation::Diagnoser::Observations& observations,
    const investigation::Question& question, SystemTheory& theory,
    investigation::Examiner& examiner);

}  // namespace culprit::custom
