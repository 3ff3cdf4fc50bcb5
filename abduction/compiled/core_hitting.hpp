/// Finds models in order of weight, by hitting the solver's cores (Davies and Bacchus, 2011).
#pragma once

#include "abduction/compiled/lightest_first.hpp"
#include "abduction/hitting_sets.hpp"
#include "abduction/sat/sat_solver.hpp"

namespace culprit::abduction {

/// The solver never sees a weight, so this suits weights that all differ, as priors may.
class CoreHitting : public LightestFirst {
 public:
  CoreHitting(SatSolver& solver, std::span<const Literal> hypotheses, std::vector<Cost> weights)
      : solver_(solver), hypotheses_(hypotheses), sets_(std::move(weights)) {}

  Outcome step() override;
  [[nodiscard]] Cost bound() const override { return sets_.bound(); }
  void note_blocked() override { sets_.accept(); }

 private:
  SatSolver& solver_;
  std::span<const Literal> hypotheses_;
  HittingSets sets_;
};

}  // namespace culprit::abduction
