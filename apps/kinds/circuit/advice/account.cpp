/// Why a set of gates is a diagnosis: what each gave, and which conflict needs it.
#include <algorithm>

#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/circuit_clauses.hpp"

namespace culprit::circuit {
namespace {

/// The one value that the literal can have, given a model of the test.
std::optional<bool> forced_value(Literal literal, const Test& test, LooseCircuit& model) {
  const bool may_be_high = model.fits(test, {literal});
  return may_be_high && model.fits(test, {~literal}) ? std::nullopt : std::optional(may_be_high);
}

/// A minimal part of `healthy` that cannot all be right in the test. Empty if they can.
Gates minimal_conflict(Gates healthy, const Test& test, LooseCircuit& model) {
  const auto shrinks = [&](Gates& gates) {
    std::vector<Literal> right(gates.size());
    std::ranges::transform(gates, right.begin(),
                           [&](std::size_t gate) { return ~model.is_wrong(gate); });
    if (model.fits(test, std::move(right))) {
      return false;
    }
    std::erase_if(
        gates, [&](std::size_t gate) { return !model.solver.is_in_core(~model.is_wrong(gate)); });
    return true;
  };
  if (!shrinks(healthy)) {
    return {};
  }
  for (const std::size_t gate : Gates(healthy)) {
    if (Gates fewer = healthy; std::erase(fewer, gate) > 0 && shrinks(fewer)) {
      healthy = std::move(fewer);
    }
  }
  return healthy;
}

/// A conflict that the other suspects do not meet.
report::Account::Conflict conflict_for(std::size_t suspect, const Gates& suspects,
                                       const Circuit& circuit, std::span<const Test> tests,
                                       std::span<const report::Failure> failures,
                                       LooseCircuit& model) {
  Gates healthy;
  for (std::size_t gate = 0; gate < circuit.gates.size(); ++gate) {
    if (gate == suspect || !std::ranges::binary_search(suspects, gate)) {
      healthy.push_back(gate);
    }
  }
  report::Account::Conflict conflict{0, circuit.gates[suspect].id, {}};
  for (auto failure = failures.begin(); failure != failures.end() && conflict.gates.empty();
       ++failure) {
    for (const std::size_t gate : minimal_conflict(healthy, tests[failure->number - 1], model)) {
      conflict.test = failure->number;
      conflict.gates.push_back(circuit.gates[gate].id);
    }
  }
  return conflict;
}

void spread_stuck_values(std::vector<report::Account::Value>& values) {
  for (report::Account::Value& value : values) {
    for (auto other = values.begin(); other != values.end() && !value.gave; ++other) {
      value.gave = other->gate == value.gate ? other->gave : std::nullopt;
    }
  }
}

}  // namespace

report::Account account_for(const Circuit& circuit, std::span<const Test> tests,
                            std::span<const report::Failure> failures, const Gates& gates,
                            bool is_stuck, const std::stop_token& stop) {
  report::Account account;
  std::vector<bool> is_loose(circuit.gates.size());
  for (const std::size_t gate : gates) {
    is_loose[gate] = true;
    account.faults.push_back(circuit.gates[gate].id);
  }
  LooseCircuit model(circuit, is_loose, stop);
  for (const report::Failure& failure : failures) {
    const Test& test = tests[failure.number - 1];
    if (!model.fits(test)) {
      return {account.faults, {failure.number}};
    }
    for (const std::size_t gate : gates) {
      account.values.push_back({failure.number, circuit.gates[gate].id,
                                forced_value(model.wire(circuit.gates[gate].output), test, model),
                                forced_value(model.due(gate), test, model)});
    }
  }
  if (is_stuck) {
    spread_stuck_values(account.values);
  }
  return account;
}

void add_conflicts(const Circuit& circuit, std::span<const Test> tests,
                   std::span<const report::Failure> failures, const Gates& gates,
                   const std::stop_token& stop, report::Account& account) {
  LooseCircuit model(circuit, std::vector<bool>(circuit.gates.size(), true), stop);
  for (const std::size_t gate : gates) {
    account.conflicts.push_back(conflict_for(gate, gates, circuit, tests, failures, model));
  }
}

}  // namespace culprit::circuit
