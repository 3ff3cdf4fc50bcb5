/// Asks the theory for schedules that end ever sooner.
#pragma once

#include "abduction/compiled/model_finder.hpp"
#include "apps/kinds/planning/facts.hpp"

namespace culprit::planning {

class ScheduleFinder {
 public:
  /// The last window is for the end of the plan. Throws `Unsupported` if it does not ground.
  ScheduleFinder(PlanTheory& theory, std::vector<Window> windows, Clock clock);

  /// Finds a schedule that is over by `end`. `is_for_good` keeps that bound for all later calls.
  std::optional<Schedule> find(Time end, bool is_for_good);

 private:
  using AnyOf = abduction::ModelFinder::AnyOf;

  [[nodiscard]] std::vector<AnyOf> over_by(Time end) const;

  std::vector<Window> windows_;
  Clock clock_;
  std::optional<abduction::ModelFinder> finder_;
  /// For each window, its abducibles by their ticks or digits.
  std::vector<std::map<Time, std::size_t>> abducibles_;
};

}  // namespace culprit::planning
