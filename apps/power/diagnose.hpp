/// Diagnoses a network: supplies the facts for `theory.pl`, region by region, and words the result.
#pragma once

#include "apps/diagnosis/diagnoser.hpp"
#include "apps/input/place.hpp"
#include "apps/power/network.hpp"

namespace culprit::power {

std::string_view theory_text();

/// Warns of the nodes that have no power even when nothing is faulty.
void warn_of_dead_nodes(const Network& network, const input::Place& file, const input::Warn& warn);

report::DiagnosisReport diagnose(const Network& network, std::span<const Call> calls,
                                 const diagnosis::Options& options);

}  // namespace culprit::power
