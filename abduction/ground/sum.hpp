/// Ground rules that compare a weighted sum of conditions with a bound. They form a decision
/// diagram whose nodes each stand for an interval of bounds (Abío et al., 2012), so its size
/// follows the number of different sums, and not the size of the weights.
#pragma once

#include <functional>
#include <limits>
#include <map>

#include "abduction/ground/ground_program.hpp"

namespace culprit::abduction {

class Sum {
 public:
  static constexpr Condition always = std::numeric_limits<Condition>::max();
  static constexpr Condition never = -always;

  struct Item {
    std::int64_t weight;
    Condition condition;
  };
  /// Makes a new atom with these bodies, each followed by 0.
  using Define = std::function<AtomId(std::initializer_list<Condition>)>;

  /// Requires positive weights.
  Sum(std::vector<Item> items, Define define);

  /// A condition, `always` or `never`.
  Condition at_least(std::int64_t bound);
  /// `with` if `item` holds, and else `without`. Requires that `without` implies `with`.
  static Condition either(Condition without, Condition item, Condition with, const Define& define);

 private:
  /// For every bound from `least` to `most`, the items from some place on reach it just when this
  /// condition holds.
  struct Node {
    std::int64_t least;
    std::int64_t most;
    Condition condition;
  };

  [[nodiscard]] const Node* find(std::size_t place, std::int64_t bound) const;

  std::vector<Item> items_;
  Define define_;
  std::vector<std::map<std::int64_t, Node>> nodes_;  // By place, and then by `most`.
};

}  // namespace culprit::abduction
