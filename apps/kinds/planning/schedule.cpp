/// `culprit plan`
#include "apps/data/graph.hpp"
#include "apps/kinds/planning/facts.hpp"
#include "apps/kinds/planning/list_scheduling.hpp"
#include "apps/kinds/planning/questions.hpp"
#include "apps/kinds/planning/shortest.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::planning {

Timetable timetable_of(const Plan& plan, const Schedule& schedule) {
  const Precedence precedence(plan);
  const Schedule latest = ListScheduler(plan, precedence).latest(schedule);
  Timetable table{.deadline = plan.deadline};
  for (const Resource& resource : plan.resources) {
    table.resources.push_back({resource.name, resource.capacity, capacity_id(resource)});
  }
  for (std::size_t place = 0; place < plan.steps.size(); ++place) {
    const Step& step = plan.steps[place];
    Bar& bar =
        table.bars.emplace_back(Bar{step.id, schedule[place], schedule[place] + step.duration,
                                    std::max<Time>(0, latest[place] - schedule[place])});
    for (const auto [resource, amount] : step.needs) {
      bar.needs.emplace_back(resource, amount);
    }
  }
  return table;
}

ScheduleReport schedule(const Plan& plan, const investigation::Options& options) {
  using Status = ScheduleReport::Status;
  const Scheduling result = find_schedule(plan, Aim::Shortest, options);
  ScheduleReport report{.model = plan.name, .lower_bound = result.lower_bound};
  report.hint = result.has_asked_theory ? "" : list_hint;
  if (result.best) {
    report.makespan = makespan_of(plan, *result.best);
    report.timetable = timetable_of(plan, *result.best);
  }
  if (result.ending == Scheduling::Ending::Proved) {
    report.status = result.best ? Status::Optimal : Status::Infeasible;
  } else {
    report.status =
        result.ending == Scheduling::Ending::Stopped ? Status::Stopped : Status::Unproved;
  }
  return report;
}

OrdersReport list_orders(const Plan& plan, const investigation::Options& options) {
  OrdersReport report{.model = plan.name, .is_complete = true};
  std::vector<graph::Edge> edges;
  for (std::size_t step = 0; step < plan.steps.size(); ++step) {
    for (const std::size_t earlier : plan.steps[step].after) {
      edges.push_back({earlier, step});
    }
  }
  if (!graph::topological_order(plan.steps.size(), edges).cycle.empty()) {
    return report;
  }
  try {
    PlanTheory theory(plan, "schedule", options);
    prolog::Engine& engine = theory.diagnoser.engine();
    const prolog::Term goal = engine.compound("building_order", {engine.heap().variable()});
    const std::size_t limit = options.selection.limit != 0
                                  ? options.selection.limit
                                  : investigation::most_members / (plan.steps.size() + 1);
    theory.diagnoser.guarded([&] {
      for (prolog::Query query(engine, goal); report.is_complete && query.next();) {
        report.is_complete = report.orders.size() < limit;
        if (report.is_complete) {
          std::vector<std::string>& order = report.orders.emplace_back();
          for (const prolog::Term step : prolog::list_items(goal.arg(0))) {
            order.push_back(prolog::write_term(step, engine.syntax()));
          }
        }
      }
    });
  } catch (const Interrupted&) {
    report.is_complete = false;
    report.is_stopped = true;
  }
  return report;
}

}  // namespace culprit::planning
