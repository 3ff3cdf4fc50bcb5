/// The advice that only circuits have: an input pattern to try, and the patterns never tried.
#pragma once

#include "apps/investigation/advice/examiner.hpp"
#include "apps/kinds/circuit/details.hpp"
#include "apps/kinds/circuit/facts.hpp"

namespace culprit::circuit {

/// Adds the account, the probe and the separating patterns that were asked for.
void advise(const Circuit& circuit, CircuitTheory& theory, investigation::Examiner& examiner,
            const Advice& advice, const investigation::Options& options,
            report::DiagnosisReport& report, CircuitDetails& details);

/// A faulty gate, by its place: stuck at a value, or else always wrong.
using Fault = std::pair<std::size_t, std::optional<bool>>;

/// What the gate gives, if `right` is what it should.
template <typename Logic, typename Value>
Value with_fault(Value right, std::size_t gate, std::span<const Fault> faults) {
  const auto fault = std::ranges::find(faults, gate, &Fault::first);
  if (fault == faults.end()) {
    return right;
  }
  return fault->second ? Logic::constant(*fault->second) : ~right;
}

/// It goes by the types of the gates, and knows nothing of the theory.
Separation separate(const Circuit& circuit, std::span<const Fault> first,
                    std::span<const Fault> second, const std::stop_token& stop);

std::vector<Unexercised> find_unexercised(const Circuit& circuit, std::span<const Test> tests);

}  // namespace culprit::circuit
