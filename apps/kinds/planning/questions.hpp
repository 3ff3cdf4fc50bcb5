/// The three questions about a plan.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/planning/plan.hpp"
#include "apps/report/schedule_report.hpp"

namespace culprit::planning {

/// A shortest schedule.
report::ScheduleReport schedule(const Plan& plan, const investigation::Options& options);
/// The orders in which the steps can be taken one at a time, up to the options' limit.
report::OrdersReport list_orders(const Plan& plan, const investigation::Options& options);
/// The minimal sets of requirements to drop so that there is a schedule.
report::DiagnosisReport diagnose_requirements(const Plan& plan,
                                              const investigation::Options& options);
/// The minimal sets of steps that overran.
report::DiagnosisReport diagnose_overruns(const Plan& plan, std::span<const Run> runs,
                                          const investigation::Options& options);

/// Requires a possible plan. The steps without slack are marked as critical.
report::Timetable timetable_of(const Plan& plan, const Schedule& schedule);

}  // namespace culprit::planning
