/// Good schedules, quickly and without proof. Steps are placed one by one, each as early as it fits
/// (Kelley, 1963); a schedule is then pushed to the end and back (Valls et al., 2005).
#pragma once

#include <stop_token>

#include "apps/kinds/planning/precedence.hpp"

namespace culprit::planning {

/// Its cost follows the number of steps, whatever their durations. The deadline plays no part.
class ListScheduler {
 public:
  ListScheduler(const Plan& plan, const Precedence& precedence)
      : plan_(plan), precedence_(precedence) {}

  /// By the longest tail first.
  [[nodiscard]] Schedule first() const;
  /// No longer than it was, and with no step that could simply start sooner.
  [[nodiscard]] Schedule tightened(const Schedule& schedule) const;
  /// The best of so many random changes. It ends early at `good_enough`, or on a stop.
  [[nodiscard]] Schedule improved(Schedule schedule, std::size_t tries, Time good_enough,
                                  const std::stop_token& stop) const;
  /// The latest starts that keep the makespan, with steps kept in their order where they compete.
  [[nodiscard]] Schedule latest(const Schedule& schedule) const;

 private:
  /// Takes the ready step with the least key. Backwards, times count from the end.
  [[nodiscard]] Schedule place(const std::vector<Time>& keys, bool backwards) const;

  const Plan& plan_;
  const Precedence& precedence_;
};

}  // namespace culprit::planning
