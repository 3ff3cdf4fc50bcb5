/// Turns observations into the finishing times of runs.
#include <fmt/core.h>

#include <algorithm>

#include "apps/input/values.hpp"
#include "apps/planning/readers.hpp"

namespace culprit::planning {
namespace {

/// False if the run had another time for one of the steps.
bool add_times(const input::Observation& observation, const Plan& plan, Run& run) {
  bool agrees = true;
  for (const auto& [step, value] : observation.readings) {
    const std::optional<Time> time = input::whole_number(value);
    if (!time) {
      observation.place.refuse(
          fmt::format("the finishing time {} of {} is not a whole number from 0 to 10^12.",
                      input::in_quotes(value), input::in_quotes(plan.steps[step].id)));
    }
    agrees = std::exchange(run[step], time).value_or(*time) == *time && agrees;
  }
  return agrees;
}

}  // namespace

std::vector<std::string> observable_names(const Plan& plan) {
  std::vector<std::string> names(plan.steps.size());
  std::ranges::transform(plan.steps, names.begin(), &Step::id);
  return names;
}

std::vector<Run> read_runs(const Plan& plan, std::span<const input::Observation> observations) {
  Run merged(plan.steps.size());
  if (!observations.empty() && std::ranges::all_of(observations, [&](const auto& each) {
        return add_times(each, plan, merged);
      })) {
    return {merged};
  }
  std::vector<Run> runs;
  for (const input::Observation& observation : observations) {
    add_times(observation, plan, runs.emplace_back(plan.steps.size()));
  }
  return runs;
}

}  // namespace culprit::planning
