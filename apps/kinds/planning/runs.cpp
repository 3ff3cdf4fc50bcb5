/// Turns observations into the finishing times of runs.
#include <fmt/core.h>

#include <algorithm>

#include "apps/data/values.hpp"
#include "apps/kinds/planning/readers.hpp"

namespace culprit::planning {
namespace {

/// False if the run had another time for one of the steps.
bool add_times(const data::Observation& observation, const Plan& plan, Run& run) {
  bool agrees = true;
  for (const auto& [step, value] : observation.readings) {
    const std::optional<Time> time = data::whole_number(value);
    if (!time) {
      observation.place.refuse(
          fmt::format("the finishing time {} of {} is not a whole number from 0 to 10^12.",
                      data::in_quotes(value), data::in_quotes(plan.steps[step].id)));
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

std::vector<Run> read_runs(const Plan& plan, std::span<const data::Observation> observations) {
  Run merged(plan.steps.size());
  if (!observations.empty() && std::ranges::all_of(observations, [&](const auto& each) {
        return add_times(each, plan, merged);
      })) {
    return {merged};
  }
  std::vector<Run> runs;
  for (const data::Observation& observation : observations) {
    add_times(observation, plan, runs.emplace_back(plan.steps.size()));
  }
  return runs;
}

}  // namespace culprit::planning
