/// Rules out models in which recursive atoms support only one another (Lin and Zhao, 2004).
#pragma once

#include "abduction/compiled/encoding.hpp"

namespace culprit::abduction {

/// Atoms that a model makes true without a proof, and the bodies that could give them one.
struct Loop {
  std::vector<Literal> atoms;
  std::vector<Literal> outside_supports;
};

/// None if each true atom has a proof.
std::vector<Loop> find_unfounded(const Recursion& recursion,
                                 const std::function<bool(Literal)>& is_true);

}  // namespace culprit::abduction
