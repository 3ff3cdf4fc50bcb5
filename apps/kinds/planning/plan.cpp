#include "apps/kinds/planning/plan.hpp"

#include <fmt/core.h>

#include <map>

namespace culprit::planning {

Time makespan_of(const Plan& plan, const Schedule& schedule) {
  Time end = 0;
  for (std::size_t step = 0; step < schedule.size(); ++step) {
    end = std::max(end, schedule[step] + plan.steps[step].duration);
  }
  return end;
}

std::optional<std::string> find_flaw(const Plan& plan, const Schedule& schedule) {
  std::map<std::pair<std::size_t, Time>, std::int64_t> changes;
  for (std::size_t place = 0; place < plan.steps.size(); ++place) {
    const Step& step = plan.steps[place];
    if (schedule[place] < step.not_before) {
      return fmt::format("{} starts before {}", step.id, step.not_before);
    }
    for (const std::size_t earlier : step.after) {
      if (schedule[place] < schedule[earlier] + plan.steps[earlier].duration) {
        return fmt::format("{} starts before {} has finished", step.id, plan.steps[earlier].id);
      }
    }
    for (const auto [resource, amount] : step.needs) {
      changes[{resource, schedule[place]}] += amount;
      changes[{resource, schedule[place] + step.duration}] -= amount;
    }
  }
  std::int64_t load = 0;
  for (const auto& [key, change] : changes) {
    if (const Resource& resource = plan.resources[key.first];
        (load += change) > resource.capacity) {
      return fmt::format("{} is overloaded at time {}", resource.name, key.second);
    }
  }
  return std::nullopt;
}

std::string order_id(const Step& earlier, const Step& later) {
  return fmt::format("order:{}<{}", earlier.id, later.id);
}

std::string capacity_id(const Resource& resource) { return "capacity:" + resource.name; }

}  // namespace culprit::planning
