/// What the query and the integrity constraints need of each atom.
#pragma once

#include "abduction/ground/grounder.hpp"

namespace culprit::abduction {

/// It is worked out from the roots down, before any clause is made. An atom's truth and its falsity
/// are two conditions, and only those that are used get a formula.
class Demand {
 public:
  explicit Demand(const Grounding& grounding);

  /// In how many places the condition's formula is still to be used.
  [[nodiscard]] std::uint32_t uses(Condition condition) const { return uses_[index(condition)]; }
  /// Counts one of those places off. True if it was the last.
  bool use_up(Condition condition) { return --uses_[index(condition)] == 0; }
  /// Does it plainly hold in every explanation? Its formula is then stated once by itself, and
  /// wherever the atom is used it is a constant. No atom of a recursion is forced.
  [[nodiscard]] bool is_forced(Condition condition) const {
    return is_forced_[index(condition)] != 0;
  }

 private:
  static std::size_t index(Condition condition) {
    return 2 * static_cast<std::size_t>(std::abs(condition)) + (condition < 0 ? 1 : 0);
  }
  void use(Condition condition, bool is_forced);
  void pass_down(Condition condition, GroundAtom atom);
  void pass_down_recursion(std::span<const AtomId> members, const GroundProgram& program);

  std::vector<std::uint32_t> uses_;
  std::vector<std::uint8_t> is_forced_;
};

}  // namespace culprit::abduction
