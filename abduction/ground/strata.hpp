/// The order in which the atoms of a ground program depend on one another.
#pragma once

#include <algorithm>

#include "abduction/ground/ground_program.hpp"

namespace culprit::abduction {

/// The strongly connected components of the atoms that the roots depend on.
struct Strata {
  /// Each component is together, and after those that it depends on.
  std::vector<AtomId> order;
  std::vector<std::uint32_t> component_ends;  ///< Places in `order`.
  std::vector<std::uint32_t> component_of;    ///< By atom.
  /// Those of a component in which an atom depends on its own negation, if there is one.
  std::vector<AtomId> unstratified;

  [[nodiscard]] std::size_t component_count() const { return component_ends.size(); }
  [[nodiscard]] std::span<const AtomId> members_of(std::size_t component) const {
    return {order.data() + (component == 0 ? 0 : component_ends[component - 1]),
            order.data() + component_ends[component]};
  }
  [[nodiscard]] bool are_together(Condition a, Condition b) const {
    return component_of[static_cast<std::size_t>(std::abs(a))] ==
           component_of[static_cast<std::size_t>(std::abs(b))];
  }
};

/// Does an atom of the component depend on itself?
inline bool is_recursive(std::span<const AtomId> members, const GroundProgram& program) {
  return members.size() > 1 || std::ranges::count(program[members[0]].bodies, members[0]) > 0;
}

/// The forbidden atoms are roots too.
Strata find_strata(const GroundProgram& program, std::span<const AtomId> roots);

}  // namespace culprit::abduction
