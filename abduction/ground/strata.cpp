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
  }

  void visit(AtomId root) {
    if (number_of(root) == 0) {
      enter(root);
    }
    while (!path_.empty()) {
      Step& step = path_.back();
      const std::span<const Condition> conditions = program_[step.atom].bodies;
      if (step.next == conditions.size()) {
        leave();
      } else if (const AtomId other = std::abs(conditions[step.next++]); other == 0) {
        continue;
      } else if (number_of(other) == 0) {
        enter(other);
      } else if (strata_.component_of[static_cast<std::size_t>(other)] == no_component) {
        step.lowest = std::min(step.lowest, number_of(other));
      }
    }
  }

  Strata take() { return std::move(strata_); }

 private:
  static constexpr std::uint32_t no_component = std::numeric_limits<std::uint32_t>::max();
  struct Step {
    AtomId atom;
    std::uint32_t lowest;
    std::size_t next;
  };

  std::uint32_t& number_of(AtomId atom) { return numbers_[static_cast<std::size_t>(atom)]; }

  void enter(AtomId atom) {
    number_of(atom) = ++entered_;
    path_.push_back({atom, entered_, 0});
    open_.push_back(atom);
  }

  void leave() {
    const Step step = path_.back();
    path_.pop_back();
    if (step.lowest < number_of(step.atom)) {
      path_.back().lowest = std::min(path_.back().lowest, step.lowest);
      return;
    }
    const auto first = std::find(open_.rbegin(), open_.rend(), step.atom).base() - 1;
    for (auto atom = first; atom != open_.end(); ++atom) {
      strata_.component_of[static_cast<std::size_t>(*atom)] =
          static_cast<std::uint32_t>(strata_.component_ends.size());
    }
    if (std::any_of(first, open_.end(), [&](AtomId atom) { return negates_own_component(atom); })) {
      strata_.unstratified.assign(first, open_.end());
    }
    strata_.order.insert(strata_.order.end(), first, open_.end());
    strata_.component_ends.push_back(strata_.order.size());
    open_.erase(first, open_.end());
  }

  [[nodiscard]] bool negates_own_component(AtomId atom) const {
    const std::span<const Condition> conditions = program_[atom].bodies;
    return std::any_of(conditions.begin(), conditions.end(), [&](Condition condition) {
      return condition < 0 && strata_.are_together(atom, condition);
    });
  }

  const GroundProgram& program_;
  Strata strata_;
  std::vector<std::uint32_t> numbers_;
  std::uint32_t entered_ = 0;
  std::vector<Step> path_;
  std::vector<AtomId> open_;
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
