#include "abduction/compiled/core_relaxation.hpp"

#include <algorithm>
#include <utility>

namespace culprit::abduction {

CoreRelaxation::CoreRelaxation(SatSolver& solver, std::span<const Literal> hypotheses)
    : solver_(solver) {
  for (const Literal hypothesis : hypotheses) {
    penalties_.push_back({hypothesis});
  }
}

LightestFirst::Outcome CoreRelaxation::step() {
  std::erase_if(penalties_,
                [&](const Penalty& each) { return solver_.is_ruled_out(each.literal); });
  std::vector<Literal> assumptions;
  assumptions.reserve(penalties_.size());
  for (const Penalty& penalty : penalties_) {
    assumptions.push_back(~penalty.literal);
  }
  if (solver_.solve(assumptions)) {
    return Outcome::Model;
  }
  const auto first_in_core = std::stable_partition(
      penalties_.begin(), penalties_.end(),
      [&](const Penalty& penalty) { return !solver_.is_in_core(~penalty.literal); });
  const std::vector<Penalty> core(first_in_core, penalties_.end());
  if (core.empty()) {
    return Outcome::NoModel;
  }
  penalties_.erase(first_in_core, penalties_.end());
  ++bound_;
  std::vector<Literal> literals;
  for (const Penalty& penalty : core) {
    literals.push_back(penalty.literal);
    if (penalty.counter != nullptr) {
      penalise_count(*penalty.counter, penalty.count + 1);
    }
  }
  solver_.add(literals);
  penalise_count(counters_.emplace_back(literals), 2);
  return Outcome::Learnt;
}

void CoreRelaxation::penalise_count(Totalizer& counter, std::size_t count) {
  if (count <= counter.size()) {
    penalties_.push_back({counter.at_least(count, solver_), &counter, count});
  }
}

void CoreRelaxation::harden() {
  for (const Penalty& penalty : std::exchange(penalties_, {})) {
    solver_.add({~penalty.literal});
  }
}

}  // namespace culprit::abduction
