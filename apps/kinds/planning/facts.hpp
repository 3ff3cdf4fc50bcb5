/// A plan as facts for the rules in `theory/`.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/planning/plan.hpp"

namespace culprit::planning {

/// The rules of all three questions as one text, so that a user's copy of it serves for any.
std::string_view theory_text();

/// When a step may start.
struct Window {
  Time first;
  Time last;
};

struct Clock {
  /// The binary digits of a start. 0 is the clock that has an atom for each tick.
  std::size_t digits;
  Time horizon;
};

/// Ticks if there are few enough. Nothing if the plan is too large for either clock.
std::optional<Clock> choose_clock(const Plan& plan, std::span<const Window> windows);

class PlanTheory {
 public:
  /// `question` is `schedule`, `requirements` or `overruns`.
  PlanTheory(const Plan& plan, std::string_view question, const investigation::Options& options);

  /// A window after those of the steps is for the end of the plan.
  void set_windows(std::span<const Window> windows, Clock clock);
  /// Adds the hint `time_heals`: without a deadline, the steps can simply be taken one by one.
  void let_time_heal();
  [[nodiscard]] prolog::Term term_of(std::size_t step);

  investigation::Diagnoser diagnoser;

 private:
  prolog::Term atom(std::string_view name) { return diagnoser.engine().atom(name); }

  const Plan& plan_;
};

}  // namespace culprit::planning
