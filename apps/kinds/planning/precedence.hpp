/// What follows from the order of the steps and their durations, without any search.
#pragma once

#include "apps/kinds/planning/plan.hpp"

namespace culprit::planning {

/// A number for each step, which those on a common circle share.
std::vector<std::size_t> circles_of(const Plan& plan);
/// Would there be a schedule, given time enough? Steps that take no time may form a circle.
bool is_possible(const Plan& plan);

/// The order of the steps of a possible plan. Steps that take no time and wait for each other in a
/// circle are put into a chain.
struct Precedence {
  explicit Precedence(const Plan& plan);

  /// No schedule is shorter: the critical path, or the work that one resource has to do.
  Time lower_bound = 0;
  std::vector<std::vector<std::size_t>> before;
  std::vector<std::vector<std::size_t>> behind;
  std::vector<std::size_t> order;  ///< Each step after those before it.
  std::vector<Time> earliest;      ///< Start.
  std::vector<Time> tail;          ///< The least time from its start to the end.
};

/// The largest unit in which all durations and earliest starts are whole.
Time common_unit(const Plan& plan);
/// A deadline is rounded down.
Plan in_units_of(Time unit, Plan plan);
/// With one step after another, every possible plan is done by then.
Time serial_horizon(const Plan& plan);

}  // namespace culprit::planning
