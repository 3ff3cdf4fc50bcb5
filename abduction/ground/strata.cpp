#include "abduction/ground/strata.hpp"

#include <algorithm>
#include <limits>

namespace culprit::abduction {
namespace {

/// Tarjan's algorithm (1972), with its own stack. Boost's would need a copy of the program as a
/// graph, and would not give the order in which the roots meet the atoms, which keeps the
/// clauses of one gate together.
class ComponentFinder {
 public:
  explicit ComponentFinder(const GroundProgram& program)
      : program_(program), numbers_(program.atoms.size()) {
    strata_.component_of.assign(program.atoms.size(), no_component);
    strata_.order.reserve(program.atoms.size());
    strata_.component_ends.reserve(program.atoms.size());
  }

  void visit(AtomId root) {
    if (number_of(root) == 0) {
      enter(root);
    }
    while (!path_.empty()) {
      if (const AtomId next = next_to_enter(path_.back()); next != 0) {
        enter(next);
      } else {
        leave();
      }
    }
  }

  Strata take() { return std::move(strata_); }

 private:
  static constexpr std::uint32_t no_component = std::numeric_limits<std::uint32_t>::max();
  struct Step {
    AtomId atom;
    std::uint32_t lowest;
    std::span<const Condition> unread;
    bool negates_open = false;  ///< Does it, or an open atom below it, negate an open one?
  };

  std::uint32_t& number_of(AtomId atom) { return numbers_[static_cast<std::size_t>(atom)]; }
  std::uint32_t& component_of(AtomId atom) {
    return strata_.component_of[static_cast<std::size_t>(atom)];
  }

  /// 0 if there is none. A condition is read again when its atom has been left.
  AtomId next_to_enter(Step& step) {
    for (; !step.unread.empty(); step.unread = step.unread.subspan(1)) {
      const AtomId other = std::abs(step.unread[0]);
      if (other == 0 || component_of(other) != no_component) {
        continue;
      }
      if (number_of(other) == 0) {
        return other;
      }
      step.lowest = std::min(step.lowest, number_of(other));
      step.negates_open = step.negates_open || step.unread[0] < 0;
    }
    return 0;
  }

  void enter(AtomId atom) {
    number_of(atom) = ++entered_;
    path_.push_back({atom, entered_, program_[atom].bodies});
    open_.push_back(atom);
  }

  void leave() {
    const Step step = path_.back();
    path_.pop_back();
    if (step.lowest < number_of(step.atom)) {
      path_.back().lowest = std::min(path_.back().lowest, step.lowest);
      path_.back().negates_open = path_.back().negates_open || step.negates_open;
      return;
    }
    const auto first = std::find(open_.rbegin(), open_.rend(), step.atom).base() - 1;
    for (auto atom = first; atom != open_.end(); ++atom) {
      component_of(*atom) = static_cast<std::uint32_t>(strata_.component_count());
      strata_.order.push_back(*atom);
    }
    if (step.negates_open) {
      strata_.unstratified.assign(first, open_.end());
    }
    strata_.component_ends.push_back(static_cast<std::uint32_t>(strata_.order.size()));
    open_.erase(first, open_.end());
  }

  const GroundProgram& program_;
  Strata strata_;
  std::vector<std::uint32_t> numbers_;
  std::uint32_t entered_ = 0;
  std::vector<Step> path_;
  std::vector<AtomId> open_;  // Entered, and not yet in a component.
};

}  // namespace

Strata find_strata(const GroundProgram& program, std::span<const AtomId> roots) {
  ComponentFinder finder(program);
  for (const AtomId atom : roots) {
    finder.visit(atom);
  }
  for (const AtomId atom : program.forbidden) {
    finder.visit(atom);
  }
  return finder.take();
}

}  // namespace culprit::abduction
