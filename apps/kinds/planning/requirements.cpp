/// Why a plan cannot work, and what would make it.
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "apps/data/model_header.hpp"
#include "apps/kinds/planning/facts.hpp"
#include "apps/kinds/planning/list_scheduling.hpp"
#include "apps/kinds/planning/questions.hpp"
#include "apps/kinds/planning/shortest.hpp"

namespace culprit::planning {
namespace {

using investigation::Findings;
using investigation::Options;
using report::DiagnosisReport;

/// `orders` gets the two steps of each order, by its id.
std::vector<report::Requirement> requirements_of(const Plan& plan, std::vector<Mark>& orders) {
  std::vector<report::Requirement> all;
  if (plan.deadline) {
    all.push_back({deadline_id, fmt::format("all is done by {}", *plan.deadline)});
  }
  for (const Resource& resource : plan.resources) {
    all.push_back({capacity_id(resource),
                   fmt::format("no more than {} {} at a time", resource.capacity, resource.name)});
  }
  for (const Step& step : plan.steps) {
    for (const std::size_t earlier : step.after) {
      const Step& first = plan.steps[earlier];
      all.push_back({order_id(first, step),
                     fmt::format("{} (which takes {}) comes before {} (which takes {})", first.id,
                                 first.duration, step.id, step.duration)});
      orders.push_back({all.back().label, {first.id, step.id}});
    }
  }
  absl::flat_hash_set<std::string_view> ids;
  for (const report::Requirement& requirement : all) {
    if (!ids.insert(requirement.label).second) {
      data::Place{plan.name}.refuse(
          fmt::format("two orders would both be called {}. Rename a step with \"<\" in its id.",
                      data::in_quotes(requirement.label)));
    }
  }
  return all;
}

/// Any order may be dropped, so only `not_before` and the horizon bound a start. Rules may hold a
/// step back: they get the deadline and twice the time that all steps take, or more if they
/// need that once the deadline is dropped.
bool set_widest_windows(const Plan& plan, PlanTheory& theory, const Options& options) {
  const auto try_horizon = [&](Time horizon) {
    std::vector<Window> windows;
    for (const Step& step : plan.steps) {
      windows.push_back({step.not_before, std::max(step.not_before, horizon - step.duration)});
    }
    const std::optional<Clock> clock = choose_clock(plan, windows);
    if (clock) {
      theory.set_windows(windows, *clock);
    }
    return clock.has_value();
  };
  if (options.may_reduce()) {
    theory.let_time_heal();
    return !plan.deadline || try_horizon(std::min(*plan.deadline, serial_horizon(plan)));
  }
  Plan unhurried = plan;
  const std::optional<Time> deadline = std::exchange(unhurried.deadline, std::nullopt);
  const std::optional<Schedule> late =
      deadline ? find_schedule(unhurried, Aim::AnySchedule, options).best : std::nullopt;
  return try_horizon(std::max(2 * serial_horizon(plan) + deadline.value_or(0),
                              late ? serial_horizon(plan) + makespan_of(plan, *late) : 0));
}

/// Nothing if the search could not tell.
std::optional<bool> works(const Plan& plan, const Options& options) {
  const Scheduling result = find_schedule(plan, Aim::AnySchedule, options);
  return result.ending == Scheduling::Ending::Proved ? std::optional(result.best.has_value())
                                                     : std::nullopt;
}

Leeway leeway_of(Plan plan, std::size_t resource, const Options& options) {
  std::int64_t& capacity = plan.resources[resource].capacity;
  Leeway leeway{capacity_id(plan.resources[resource]), capacity};
  std::int64_t too_few = capacity;
  std::int64_t next = 0;  // At first, enough for all steps at once.
  for (const Step& step : plan.steps) {
    for (const Need need : step.needs) {
      next += need.resource == resource ? need.amount : 0;
    }
  }
  for (; next > too_few; next = leeway.enough ? std::midpoint(too_few, *leeway.enough) : too_few) {
    capacity = next;
    const std::optional<bool> is_enough = works(plan, options);
    leeway.is_exact = leeway.is_exact && is_enough.has_value();
    if (is_enough.value_or(false)) {
      leeway.enough = next;
    } else {
      too_few = next;
    }
  }
  return leeway;
}

void find_leeway(const Plan& plan, const Options& options, PlanDetails& details) {
  if (plan.deadline) {
    Plan unhurried = plan;
    unhurried.deadline.reset();
    const Scheduling result = find_schedule(unhurried, Aim::Shortest, options);
    Leeway& leeway = details.leeway.emplace_back(Leeway{deadline_id, *plan.deadline});
    leeway.is_exact = result.ending == Scheduling::Ending::Proved;
    if (result.best) {
      leeway.enough = makespan_of(plan, *result.best);
      details.timetable = timetable_of(plan, *result.best);
    }
  }
  for (std::size_t resource = 0; resource < plan.resources.size(); ++resource) {
    details.leeway.push_back(leeway_of(plan, resource, options));
  }
}

void find_conflict(std::vector<report::Requirement> requirements,
                   investigation::Diagnoser& diagnoser, DiagnosisReport& report) {
  std::vector<std::string> ids(requirements.size());
  std::ranges::transform(requirements, ids.begin(), &report::Requirement::label);
  if (const auto conflict = diagnoser.smallest_conflict(ids)) {
    std::erase_if(requirements,
                  [&](const auto& each) { return std::ranges::count(*conflict, each.label) == 0; });
    report.conflict = std::move(requirements);
  }
}

/// For a plan that is too large to ground: the diagnoses that drop the deadline.
Findings without_deadline(Plan plan, const Options& options, investigation::Catalogue& catalogue) {
  if (!options.may_reduce() || (is_possible(plan) && !works(plan, options).has_value())) {
    throw InputError(
        fmt::format("{}: this plan is too large to tell whether it can work. "
                    "\"culprit plan\" gives a schedule and a lower bound.",
                    plan.name));
  }
  plan.deadline.reset();
  PlanTheory theory(plan, "requirements", options);
  theory.let_time_heal();
  Findings findings = theory.diagnoser.explain();
  catalogue = std::move(theory.diagnoser.catalogue);
  findings.ending = std::max(findings.ending, abduction::Ending::Limited);
  findings.is_proved_minimal = findings.families.size() == 1 && findings.families[0].empty();
  for (investigation::Family& family : findings.families) {
    family.push_back({catalogue.add(deadline_id, abduction::cost_of_prior(data::default_prior))});
  }
  return findings;
}

}  // namespace

void diagnose_requirements(const Plan& plan, const Options& options, DiagnosisReport& report) {
  PlanDetails& details = report.attach<PlanDetails>();
  const std::vector<report::Requirement> requirements = requirements_of(plan, details.marks);
  details.requirement_count = requirements.size();
  report.nouns.component = "requirement";
  report.fault_model = "dropped";

  const Plan coarse = in_units_of(options.may_reduce() ? common_unit(plan) : 1, plan);
  PlanTheory theory(coarse, "requirements", options);
  investigation::Diagnoser& diagnoser = theory.diagnoser;
  if (const Scheduling result = find_schedule(plan, Aim::AnySchedule, options); result.best) {
    const Findings healthy{{{}}};
    diagnoser.list({&healthy, 1}, report);
    report.hint = result.has_asked_theory ? "" : list_hint;
    details.timetable = timetable_of(plan, *result.best);
    return;
  }
  const bool fits = set_widest_windows(coarse, theory, options);
  const Findings findings =
      fits ? diagnoser.explain() : without_deadline(plan, options, diagnoser.catalogue);
  details.is_too_large = !fits;
  diagnoser.list({&findings, 1}, report);
  const investigation::Descriptions descriptions(report.suspects);
  for (const report::Requirement& requirement : requirements) {
    if (std::string* description = descriptions.of(requirement.label)) {
      *description = requirement.text;
    }
  }
  find_leeway(plan, options, details);
  if (fits) {
    find_conflict(requirements, diagnoser, report);
  }
  for (Mark& mark : report.conflict ? std::span(details.marks) : std::span<Mark>()) {
    mark.is_in_conflict =
        std::ranges::count(*report.conflict, mark.id, &report::Requirement::label) > 0;
  }
}

}  // namespace culprit::planning
