/// A circuit and its tests as terms for a theory.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

/// For logic gates, and for adders and multipliers.
std::string_view theory_text();
std::string_view arithmetic_theory_text();

class CircuitTheory {
 public:
  /// Throws `InputError` if the theory lacks that fault model.
  CircuitTheory(const Circuit& circuit, const FaultOptions& faults,
                const investigation::Options& options);

  /// Gives the facts `test/1`. False if they were the same already.
  bool set_test_count(std::size_t count);
  /// Those of the tests with these numbers, from 1.
  investigation::Diagnoser::Observations observations(std::span<const Test> tests,
                                                      std::span<const std::size_t> numbers,
                                                      std::span<const report::Failure> failures);
  /// The place of the gate that `faulty(Id)` names, or one past the last if that is no gate.
  [[nodiscard]] std::size_t gate_in(prolog::Term fault) const {
    const auto found = gates_.find(fault.arg(0));
    return found != gates_.end() ? found->second : gates_.size();
  }

  investigation::Diagnoser diagnoser;

 private:
  prolog::Term type_of(const Gate& gate);
  void check_fault_model();

  const FaultOptions& faults_;
  std::vector<prolog::Term> wires_;
  absl::flat_hash_map<prolog::Term, std::size_t> gates_;
  std::size_t test_count_ = 0;
};

}  // namespace culprit::circuit
