#include "abduction/compiled/demand.hpp"

namespace culprit::abduction {

Demand::Demand(const Grounding& grounding)
    : uses_(2 * grounding.program.atoms.size()), is_forced_(uses_.size()) {
  const GroundProgram& program = grounding.program;
  use(program.required, true);
  for (const AtomId atom : program.forbidden) {
    use(-atom, true);
  }
  for (std::size_t component = grounding.strata.component_count(); component-- > 0;) {
    const std::span<const AtomId> members = grounding.strata.members_of(component);
    if (is_recursive(members, program)) {
      pass_down_recursion(members, program);
      continue;
    }
    for (const Condition condition : {members[0], -members[0]}) {
      if (is_forced(-condition) && !is_forced(condition)) {
        uses_[index(condition)] = 0;
      } else if (uses(condition) > 0) {
        pass_down(condition, program[condition]);
      }
    }
  }
}

void Demand::use(Condition condition, bool is_forced) {
  ++uses_[index(condition)];
  is_forced_[index(condition)] |= is_forced ? 1 : 0;
}

/// A true atom with one rule forces its whole body, and a false one each body of one condition.
void Demand::pass_down(Condition condition, GroundAtom atom) {
  atom.for_each_body([&](std::span<const Condition> body) {
    const bool has_no_choice = body.size() == (condition > 0 ? atom.bodies.size() - 1 : 1);
    for (const Condition part : body) {
      use(condition > 0 ? part : -part, has_no_choice && is_forced(condition));
    }
  });
}

/// Its atoms are all needed in the same ways.
void Demand::pass_down_recursion(std::span<const AtomId> members, const GroundProgram& program) {
  for (const int sign : {1, -1}) {
    const bool is_used =
        std::ranges::any_of(members, [&](AtomId atom) { return uses(sign * atom) > 0; });
    for (const AtomId atom : members) {
      is_forced_[index(sign * atom)] = 0;
      if (is_used) {
        pass_down(sign * atom, program[atom]);
      }
    }
  }
}

}  // namespace culprit::abduction
