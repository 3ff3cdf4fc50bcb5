/// A way to get a solver's models in order of the weight of their true hypotheses.
#pragma once

#include "abduction/cost.hpp"

namespace culprit::abduction {

/// Clauses may be added to the solver between any two steps.
class LightestFirst {
 public:
  enum class Outcome : std::uint8_t { Model, Learnt, NoModel };

  virtual ~LightestFirst() = default;
  /// Looks for a model that weighs `bound()`. If there is none, it learns why.
  virtual Outcome step() = 0;
  /// No model weighs less.
  [[nodiscard]] virtual Cost bound() const = 0;
  /// The model of the last step has been ruled out, with every model that holds its hypotheses.
  virtual void note_blocked() {}
};

}  // namespace culprit::abduction
