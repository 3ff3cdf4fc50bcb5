/// Ground rules that compare a sum of floating-point weights with a bound. The weights are added in
/// their order and each step is rounded, exactly as Prolog's arithmetic would.
#pragma once

#include "abduction/ground/sum.hpp"

namespace culprit::abduction {

/// Rounding never turns a larger partial sum into a smaller one. So the decision diagram of `Sum`
/// serves here too, with a node for each interval of partial sums that behave alike.
class FloatSum {
 public:
  struct Item {
    double weight;        ///< Finite, and of either sign.
    Condition condition;  ///< It may be `Sum::always`.
  };

  /// A condition, `Sum::always` or `Sum::never`.
  static Condition at_least(std::span<const Item> items, double bound, const Sum::Define& define);

 private:
  struct Node {
    double least;
    double most;
    Condition condition;
  };

  FloatSum(std::span<const Item> items, double bound);
  [[nodiscard]] const Node* find(std::size_t place, double partial) const;
  Condition build(const Sum::Define& define);

  std::span<const Item> items_;
  std::vector<std::map<double, Node>> nodes_;  // By place, and then by `most`.
};

}  // namespace culprit::abduction
