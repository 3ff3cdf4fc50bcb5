/// The three questions about a plan.
#pragma once

#include "apps/investigation/diagnoser.hpp"
#include "apps/kinds/planning/plan.hpp"
#include "apps/kinds/planning/reports/details.hpp"
#include "apps/kinds/planning/reports/schedule_report.hpp"

namespace culprit::planning {

/// A shortest schedule.
ScheduleReport schedule(const Plan& plan, const investigation::Options& options);
/// The orders in which the steps can be taken one at a time, up to the options' limit.
OrdersReport list_orders(const Plan& plan, const investigation::Options& options);
/// The minimal sets of requirements to drop so that there is a schedule.
void diagnose_requirements(const Plan& plan, const investigation::Options& options,
                           report::DiagnosisReport& report);
/// The minimal sets of steps that overran.
void diagnose_overruns(const Plan& plan, std::span<const Run> runs,
                       const investigation::Options& options, report::DiagnosisReport& report);

// The first two again, for a front end. They throw `InputError` if the model is no plan.
ScheduleReport shortest_schedule(const Model& model, const DiagnoseOptions& options,
                                 const std::stop_token& stop);
OrdersReport building_orders(const Model& model, const DiagnoseOptions& options,
                             const std::stop_token& stop);

/// Requires a possible plan. The steps without slack are marked as critical.
Timetable timetable_of(const Plan& plan, const Schedule& schedule);

}  // namespace culprit::planning
