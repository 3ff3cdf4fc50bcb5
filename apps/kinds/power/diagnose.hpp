/// Diagnoses a network: asks the theory region by region, and fills in the report.
#pragma once

#include "apps/investigation/kind.hpp"
#include "apps/kinds/power/open_theory.hpp"

namespace culprit::power {

class NetworkDiagnoser : public investigation::Inquiry {
 public:
  NetworkDiagnoser(const Network& network, const investigation::Options& options)
      : network_(network), options_(options) {}

  void answer(const investigation::Question& question, report::DiagnosisReport& report) override;
  void diagnose(std::span<const Call> calls, const Advice& advice, report::DiagnosisReport& report);

 private:
  /// Fills in the failures. Gives the theory that did that, or null if the wiring alone did.
  OpenTheory* find_failures(std::span<const Call> calls, report::DiagnosisReport& report);

  const Network& network_;
  const investigation::Options& options_;
  std::optional<OpenTheory> open_;
};

}  // namespace culprit::power
