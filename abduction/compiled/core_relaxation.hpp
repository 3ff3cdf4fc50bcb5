/// Finds models in order of size, by relaxing cores: the OLL algorithm (Andres et al., 2012;
/// Morgado et al., 2014).
#pragma once

#include <deque>
#include <vector>

#include "abduction/compiled/lightest_first.hpp"
#include "abduction/compiled/totalizer.hpp"

namespace culprit::abduction {

/// It assumes that no hypothesis is true. Each core raises the bound by one, and trades its
/// assumptions for one that lets just one of them fail. So the models under the assumptions are
/// exactly those that have as many true hypotheses as the bound.
///
/// Every hypothesis weighs 1. With weights that all differ this method creeps up in tiny steps,
/// and builds a counter at each; `CoreHitting` is for those.
class CoreRelaxation : public LightestFirst {
 public:
  CoreRelaxation(SatSolver& solver, std::span<const Literal> hypotheses);

  Outcome step() override;
  [[nodiscard]] Cost bound() const override { return bound_; }
  /// Rules out for good the models that are larger than the bound.
  void harden();

 private:
  /// Assumed false.
  struct Penalty {
    Literal literal;
    Totalizer* counter = nullptr;  ///< If the literal is one of its outputs:
    std::size_t count = 0;         ///< which one.
  };

  void penalise_count(Totalizer& counter, std::size_t count);

  SatSolver& solver_;
  std::vector<Penalty> penalties_;
  std::deque<Totalizer> counters_;
  Cost bound_ = 0;
};

}  // namespace culprit::abduction
