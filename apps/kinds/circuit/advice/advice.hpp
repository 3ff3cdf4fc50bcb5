/// What to do with a diagnosis of logic gates: where to measure, what to try, and why it holds.
/// All of it takes each test by itself, with the suspects free to give any value.
#pragma once

#include <span>
#include <stop_token>

#include "apps/kinds/circuit/circuit.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::circuit {

struct AdviceOptions {
  bool suggests = false;
  std::vector<std::string> out_of_reach{};  ///< Wires that cannot be measured.
  /// The gates to account for. Empty stands for the first diagnosis.
  std::optional<std::vector<std::string>> explained{};
};

/// Adds to the report's details. After a stop, it leaves out what it has not finished.
void advise(const Circuit& circuit, std::span<const Test> tests, const AdviceOptions& options,
            const std::stop_token& stop, report::DiagnosisReport& report);

/// By their places.
using Gates = std::vector<std::size_t>;

struct Weighed {
  Gates gates;
  double weight;
};

/// Among the unread wires of the failing tests, the one whose value has most expected entropy
/// (de Kleer and Williams, 1987).
std::optional<report::Probe> best_probe(const Circuit& circuit, std::span<const Test> tests,
                                        std::span<const report::Failure> failures,
                                        std::span<const Weighed> candidates,
                                        std::span<const std::string> out_of_reach,
                                        const std::stop_token& stop);
/// A faulty gate: stuck at a value, or else always wrong.
using Fault = std::pair<std::size_t, std::optional<bool>>;
report::Separation separate(const Circuit& circuit, std::span<const Fault> first,
                            std::span<const Fault> second, const std::stop_token& stop);
/// With `is_stuck`, what one test tells of a gate's value holds in all.
report::Account account_for(const Circuit& circuit, std::span<const Test> tests,
                            std::span<const report::Failure> failures, const Gates& gates,
                            bool is_stuck, const std::stop_token& stop);
/// For each of the gates, a minimal conflict that none of the others meets.
void add_conflicts(const Circuit& circuit, std::span<const Test> tests,
                   std::span<const report::Failure> failures, const Gates& gates,
                   const std::stop_token& stop, report::Account& account);
/// The values at each gate's inputs that the healthy circuit has in none of the tests.
std::vector<report::Unexercised> find_unexercised(const Circuit& circuit,
                                                  std::span<const Test> tests);

}  // namespace culprit::circuit
