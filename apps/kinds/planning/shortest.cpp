#include "apps/kinds/planning/shortest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "apps/data/values.hpp"
#include "apps/kinds/planning/list_scheduling.hpp"
#include "apps/kinds/planning/schedule_finder.hpp"
#include "base/text_file.hpp"

namespace culprit::planning {
namespace {

using Ending = Scheduling::Ending;

class Descent {
 public:
  Descent(const Plan& plan, Aim aim, const investigation::Options& options)
      : plan_(plan),
        aim_(aim),
        options_(options),
        precedence_(plan),
        lists_(plan, precedence_),
        last_end_(plan.deadline.value_or(4 * data::largest_whole)) {
    result_.lower_bound = precedence_.lower_bound;
  }

  Scheduling run() {
    try {
      if (options_.may_reduce()) {
        descend_from_lists();
      } else {
        descend_under_rules();
      }
    } catch (const Interrupted&) {
      result_.ending = Ending::Stopped;
    }
    if (is_done()) {
      result_.ending = Ending::Proved;
    } else if (options_.engine.stop.stop_requested()) {
      result_.ending = Ending::Stopped;
    }
    result_.has_asked_theory = theory_.has_value();
    return result_;
  }

 private:
  [[nodiscard]] bool is_done() const {
    return result_.lower_bound > last_end_ || (result_.best && aim_ == Aim::AnySchedule);
  }

  void take(Schedule schedule) {
    if (const std::optional<std::string> flaw = find_flaw(plan_, schedule)) {
      throw InputError(fmt::format("the theory allows a schedule in which {}.", *flaw));
    }
    if (const Time end = makespan_of(plan_, schedule); end <= last_end_) {
      last_end_ = end - 1;
      result_.best = std::move(schedule);
    }
  }

  /// Tries are fewer for a large plan, as each takes time in the square of its steps.
  [[nodiscard]] Schedule improved(Schedule schedule, double effort) const {
    const auto steps = static_cast<double>(plan_.steps.size());
    const Time good_enough = aim_ == Aim::AnySchedule ? last_end_ : result_.lower_bound;
    return lists_.improved(
        std::move(schedule),
        static_cast<std::size_t>(effort * std::min(steps, 1e7 / (steps * steps + 1))), good_enough,
        options_.engine.stop);
  }

  void descend_from_lists() {
    const Schedule good = improved(lists_.first(), 30);
    take(good);
    if (!is_done() && !search(windows_for(last_end_))) {
      take(improved(good, 200));
      result_.ending =
          is_done() || search(windows_for(last_end_)) ? Ending::Proved : Ending::TooLarge;
    }
  }

  /// Rules may hold any step back, so the horizon grows until there is a schedule. Where that is
  /// too large, the steps are let go further and further from the schedule that ignores the rules.
  void descend_under_rules() {
    const Schedule good = improved(lists_.first(), 30);
    for (const Time horizon : {makespan_of(plan_, good), serial_horizon(plan_), last_end_}) {
      if (is_done() ||
          (horizon >= result_.lower_bound && !search(windows_for(std::min(horizon, last_end_))))) {
        break;
      }
    }
    result_.ending = is_done() ? Ending::Proved : Ending::TooLarge;
    for (Time delay = 0; !is_done() && !result_.best && delay <= last_end_; delay = 2 * delay + 1) {
      std::vector<Window> windows;
      for (const Time start : good) {
        windows.push_back({start, start + delay});
      }
      const Time end = makespan_of(plan_, good);
      windows.push_back({end, end + delay});
      const std::optional<Clock> clock = choose_clock(plan_, windows);
      if (!clock) {
        break;
      }
      if (auto schedule = ScheduleFinder(theory(), windows, *clock).find(end + delay, true)) {
        take(std::move(*schedule));
      }
    }
  }

  [[nodiscard]] std::vector<Window> windows_for(Time horizon) const {
    std::vector<Window> windows;
    for (std::size_t step = 0; step < plan_.steps.size(); ++step) {
      windows.push_back(
          options_.uses_hints
              ? Window{precedence_.earliest[step], horizon - precedence_.tail[step]}
              : Window{plan_.steps[step].not_before, horizon - plan_.steps[step].duration});
    }
    windows.push_back({result_.lower_bound, horizon});
    return windows;
  }

  /// Looks for the shortest schedule within the windows. False if they are too wide to ground.
  bool search(const std::vector<Window>& windows) {
    const std::optional<Clock> clock = choose_clock(plan_, windows);
    if (!clock) {
      return false;
    }
    std::optional<ScheduleFinder> finder;
    try {
      finder.emplace(theory(), windows, *clock);
    } catch (const abduction::Unsupported&) {
      if (!options_.may_reduce()) {
        throw;
      }
      return false;
    }
    // Under rules a schedule cannot be tightened, and going down by one could take for ever.
    while (!is_done() && result_.lower_bound <= windows.back().last) {
      const Time longest = std::min(last_end_, windows.back().last);
      const bool halves = !options_.may_reduce() && result_.best;
      const Time end = halves ? std::midpoint(result_.lower_bound, longest) : longest;
      if (const std::optional<Schedule> schedule = finder->find(end, end == longest)) {
        take(*schedule);
        if (options_.may_reduce()) {
          take(improved(lists_.tightened(*schedule), 3));
        }
        if (last_end_ >= end) {
          throw InputError("the theory does not hold the steps to the end of the plan.");
        }
      } else {
        result_.lower_bound = end + 1;
      }
    }
    return true;
  }

  PlanTheory& theory() { return theory_ ? *theory_ : theory_.emplace(plan_, "schedule", options_); }

  const Plan& plan_;
  Aim aim_;
  const investigation::Options& options_;
  Precedence precedence_;
  ListScheduler lists_;
  std::optional<PlanTheory> theory_;
  Scheduling result_;
  Time last_end_;  ///< Only a schedule that is over by then is still of use.
};

}  // namespace

Scheduling find_schedule(const Plan& plan, Aim aim, const investigation::Options& options) {
  if (!is_possible(plan)) {
    return {};
  }
  const Time unit = options.may_reduce() ? common_unit(plan) : 1;
  const Plan coarse = in_units_of(unit, plan);
  Scheduling result = Descent(coarse, aim, options).run();
  result.lower_bound *= unit;
  for (Time& start : result.best ? std::span(*result.best) : std::span<Time>()) {
    start *= unit;
  }
  if (result.best && find_flaw(plan, *result.best)) {
    throw std::logic_error("a schedule does not fit its plan");
  }
  return result;
}

}  // namespace culprit::planning
