/// A project plan, and a schedule for it. Steps and resources are known by their places.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace culprit::planning {

using Time = std::int64_t;

struct Resource {
  std::string name;
  std::int64_t capacity;
};

struct Need {
  std::size_t resource;
  std::int64_t amount;  ///< Above 0.
};

struct Step {
  std::string id;
  Time duration = 1;
  Time not_before = 0;
  std::vector<std::size_t> after{};
  std::vector<Need> needs{};
  std::optional<double> prior{};  ///< That it overruns.
};

/// It may well be impossible: its steps may even follow each other in a circle.
struct Plan {
  std::string name;
  std::vector<Resource> resources;
  std::vector<Step> steps;
  std::optional<Time> deadline;
};

/// The start of each step.
using Schedule = std::vector<Time>;

Time makespan_of(const Plan& plan, const Schedule& schedule);
/// The first requirement but the deadline that the schedule breaks, in words, or nothing.
std::optional<std::string> find_flaw(const Plan& plan, const Schedule& schedule);

/// The ids of requirements, as diagnoses name them.
inline constexpr const char* deadline_id = "deadline";
std::string order_id(const Step& earlier, const Step& later);
std::string capacity_id(const Resource& resource);

/// The times at which steps are reported to have finished, by step, in one run of the plan.
using Run = std::vector<std::optional<Time>>;

}  // namespace culprit::planning
