/// A shortest schedule: a good one first, and then the theory, for a better one or a proof.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/planning/plan.hpp"

namespace culprit::planning {

struct Scheduling {
  enum class Ending : std::uint8_t { Proved, Stopped, TooLarge };

  std::optional<Schedule> best{};  ///< It has been checked, and meets the deadline.
  Time lower_bound = 0;
  Ending ending = Ending::Proved;  ///< Proved without a schedule: there is none.
  bool has_asked_theory = false;   ///< Otherwise the list schedule and the bounds settled it.
};

inline constexpr const char* list_hint = "list schedule";

enum class Aim : bool { AnySchedule, Shortest };

Scheduling find_schedule(const Plan& plan, Aim aim, const investigation::Options& options);

}  // namespace culprit::planning
