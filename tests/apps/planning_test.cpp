#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <numeric>

#include "apps/kinds/planning/questions.hpp"
#include "command.hpp"
#include "subsets.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;
using planning::Plan;
using planning::Time;

Time some_time(std::size_t bound) { return static_cast<Time>(below(bound)); }

/// With a large unit, durations are near its multiples, so that no common unit helps.
Plan random_plan(std::size_t most_steps, Time unit, bool may_circle) {
  Plan plan{"random", {{"r", 2 + some_time(3)}, {"s", 1}}, {}, {}};
  for (std::size_t step = 0, count = between(1, most_steps); step < count; ++step) {
    const auto length = [&] {
      return some_time(4) * unit + (unit > 1 && one_in(2) ? some_time(50) : 0);
    };
    planning::Step& made = plan.steps.emplace_back(
        planning::Step{fmt::format("s{}", step), length(), one_in(5) ? length() : 0});
    for (std::size_t other = 0; other < count; ++other) {
      if (other < step ? one_in(4) : may_circle && one_in(12)) {
        made.after.push_back(other);
      }
    }
    made.needs = {{0, 1 + some_time(may_circle ? 3 : 2)}, {1, 1}};
    made.needs.resize(below(3));
  }
  return plan;
}

std::string described(const Plan& plan) {
  std::string text =
      fmt::format("r {}, deadline {}\n", plan.resources[0].capacity, plan.deadline.value_or(-1));
  for (const planning::Step& step : plan.steps) {
    text += fmt::format("{} lasts {} from {} after ({}) needs {} of r and {} resources\n", step.id,
                        step.duration, step.not_before, fmt::join(step.after, " "),
                        step.needs.empty() ? 0 : step.needs[0].amount, step.needs.size());
  }
  return text;
}

/// In some shortest schedule each step starts as early as it may, or when another ends.
void try_all(const Plan& plan, planning::Schedule& starts, std::vector<bool>& is_placed, Time now,
             std::optional<Time>& best) {
  if (std::ranges::count(is_placed, false) == 0 && !planning::find_flaw(plan, starts)) {
    best = std::min(best.value_or(INT64_MAX), planning::makespan_of(plan, starts));
  }
  std::set<Time> times{now};
  for (std::size_t step = 0; step < starts.size(); ++step) {
    times.insert(is_placed[step] ? starts[step] + plan.steps[step].duration
                                 : plan.steps[step].not_before);
  }
  for (std::size_t step = 0; step < starts.size(); ++step) {
    for (auto time = times.find(now); !is_placed[step] && time != times.end(); ++time) {
      is_placed[step] = true;
      starts[step] = *time;
      try_all(plan, starts, is_placed, *time, best);
      is_placed[step] = false;
    }
  }
}

std::optional<Time> least_makespan(const Plan& plan) {
  planning::Schedule starts(plan.steps.size());
  std::vector<bool> is_placed(starts.size());
  std::optional<Time> best;
  try_all(plan, starts, is_placed, 0, best);
  return best <= plan.deadline.value_or(INT64_MAX) ? best : std::nullopt;
}

TEST_CASE("schedules are as short as brute force finds, on both clocks, with and without hints") {
  CHECK_THAT(find_counterexample(
                 150,
                 [] {
                   Plan plan = random_plan(5, one_in(3) ? 100'000 : 1, one_in(4));
                   plan.deadline = one_in(5) ? std::optional(some_time(9)) : std::nullopt;
                   const planning::ScheduleReport report =
                       planning::schedule(plan, {.uses_hints = one_in(2)});
                   const bool is_proved =
                       report.status == planning::ScheduleReport::Status::Optimal ||
                       report.status == planning::ScheduleReport::Status::Infeasible;
                   return disagreement(
                       described(plan),
                       is_proved ? std::to_string(report.makespan.value_or(-1)) : "unproved",
                       std::to_string(least_makespan(plan).value_or(-1)));
                 }),
             Catch::Equals(""));
}

Plan without(Plan plan, const Ids& dropped) {
  plan.deadline = dropped.contains("deadline") ? std::nullopt : plan.deadline;
  for (planning::Resource& resource : plan.resources) {
    resource.capacity = dropped.contains(capacity_id(resource)) ? 99 : resource.capacity;
  }
  for (planning::Step& step : plan.steps) {
    std::erase_if(step.after, [&](std::size_t other) {
      return dropped.contains(order_id(plan.steps[other], step));
    });
  }
  return plan;
}

TEST_CASE("the requirements to drop, their conflict and the leeway agree with brute force") {
  CHECK_THAT(find_counterexample(
                 80,
                 [] {
                   const Time unit = one_in(4) ? 100'000 : 1;
                   Plan plan = random_plan(4, unit, one_in(2));
                   plan.deadline = one_in(5) ? std::nullopt : std::optional(some_time(6) * unit);
                   Priors priors{{"deadline", 0.01}, {"capacity:r", 0.01}, {"capacity:s", 0.01}};
                   for (const planning::Step& step : plan.steps) {
                     for (const std::size_t other : step.after) {
                       priors[order_id(plan.steps[other], step)] = 0.01;
                     }
                   }
                   const Subsets subsets(priors, [&](const Ids& dropped) {
                     return least_makespan(without(plan, dropped)).has_value();
                   });
                   const investigation::Options options = random_options();
                   report::DiagnosisReport report = blank_report(options);
                   planning::diagnose_requirements(plan, options, report);
                   std::string fault = subsets.compare(report, options, described(plan));
                   fault += report.suspects.empty()
                                ? ""
                                : subsets.check_conflict(report, "", described(plan));
                   for (const planning::Leeway& leeway :
                        dynamic_cast<const planning::PlanDetails&>(*report.details).leeway) {
                     Plan moved = plan;
                     std::optional<Time> enough = least_makespan(without(plan, {"deadline"}));
                     if (leeway.id != "deadline") {
                       std::int64_t& capacity =
                           moved.resources[leeway.id == "capacity:r" ? 0 : 1].capacity;
                       while (++capacity < 13 && !least_makespan(moved)) {
                       }
                       enough = capacity < 13 ? std::optional(capacity) : std::nullopt;
                     }
                     fault += disagreement(described(plan) + leeway.id,
                                           std::to_string(leeway.enough.value_or(-1)),
                                           std::to_string(enough.value_or(-1)));
                   }
                   return fault;
                 }),
             Catch::Equals(""));
}

/// Tries every length of each late step.
bool can_run_so(const Plan& plan, const planning::Run& run, const Ids& late,
                std::vector<Time> ends = {}) {
  if (ends.size() == run.size()) {
    return true;
  }
  const planning::Step& step = plan.steps[ends.size()];
  Time due = step.not_before;
  for (const std::size_t other : step.after) {
    due = std::max(due, ends[other]);
  }
  due += step.duration;
  const std::optional<Time> reported = run[ends.size()];
  ends.emplace_back();
  for (ends.back() = due + (late.contains(step.id) ? 1 : 0);
       ends.back() <= due + (late.contains(step.id) ? 12 : 0); ++ends.back()) {
    if (reported.value_or(ends.back()) == ends.back() && can_run_so(plan, run, late, ends)) {
      return true;
    }
  }
  return false;
}

TEST_CASE("overruns agree with trying every length, in one run or in two") {
  CHECK_THAT(find_counterexample(
                 200,
                 [] {
                   const Plan plan = random_plan(5, 1, false);
                   std::vector<planning::Run> runs(between(1, 2));
                   std::string text = described(plan);
                   Priors priors;
                   for (planning::Run& run : runs) {
                     std::vector<Time> ends;
                     for (const planning::Step& step : plan.steps) {
                       Time start = step.not_before;
                       for (const std::size_t other : step.after) {
                         start = std::max(start, ends[other]);
                       }
                       ends.push_back(start + step.duration + (one_in(2) ? some_time(3) : 0));
                       run.push_back(one_in(2) ? std::optional(std::max<Time>(
                                                     0, ends.back() - (one_in(12) ? 1 : 0)))
                                               : std::nullopt);
                       text += fmt::format("{} ", run.back().value_or(-1));
                       priors[step.id] = 0.01;
                     }
                   }
                   const investigation::Options options = random_options();
                   report::DiagnosisReport report = blank_report(options);
                   planning::diagnose_overruns(plan, runs, options, report);
                   return Subsets(priors,
                                  [&](const Ids& late) {
                                    return std::ranges::all_of(runs, [&](const planning::Run& run) {
                                      return can_run_so(plan, run, late);
                                    });
                                  })
                       .compare(report, options, text);
                 }),
             Catch::Equals(""));
}

TEST_CASE("the temple is planned, drawn, and built in two orders") {
  CHECK(command({"plan", "models/temple.json"}).output == R"(temple: The shortest schedule takes 4.

Each step with its start and finish. One drawn with # cannot start later.
  base          0 1  ###
  floor         1 2  ...###
  left_column   2 3  ......###
  right_column  2 3  ......###
  gable         3 4  .........###
)");
  CHECK_THAT(command({"plan", "models/temple.json", "--orders"}).output,
             Contains("base, floor, right_column, left_column, gable\n\n2 building orders"));
  const Outcome tight = command({"plan", "models/temple_with_workers.json"});
  CHECK(tight.exit == 1);
  CHECK_THAT(tight.output, Contains("culprit diagnose"));
  CHECK_THAT(command({"diagnose", "models/temple_with_workers.json"}).output,
             Contains("deadline: from 11 to 14") && Contains("capacity:workers: from 4 to 5"));
}

TEST_CASE("rules add constraints of one's own, on either clock") {
  const Folder folder;
  const auto makespan = [&](const std::string& model, const std::string& rules) {
    const auto report = nlohmann::json::parse(
        command({"plan", model, "--rules", folder.write("r.pl", rules), "--format", "json"})
            .output);
    return fmt::format("{} {}", report["status"].get<std::string>(), report["makespan"].dump());
  };
  const std::string apart = "ic_violated :- overlap(left_column, right_column).";
  CHECK(makespan("models/temple.json", apart) == "optimal 5");
  CHECK(makespan("models/temple.json", "ic_violated :- started_by(floor, 999999).") ==
        "optimal 1000003");
  CHECK(makespan("models/temple.json", "ic_violated :- \\+ started_by(gable, 2).") ==
        "infeasible null");
  const std::string slow = folder.write("slow.json", R"({"kind": "plan", "steps": [
      {"id": "left_column", "duration": 86401}, {"id": "right_column", "duration": 604800}]})");
  CHECK(makespan(slow, apart) == "optimal 691201");
}

TEST_CASE("a late step moves the expected end") {
  const Folder folder;
  CHECK_THAT(command({"diagnose", "models/house.json", "--observations",
                      folder.write("t.csv", "curing,roof\n10,\n,23\n")})
                 .output,
             Contains("2 diagnoses are equally likely") &&
                 Contains("planned for 27, is now expected at 30") && Contains("!!!"));
  CHECK_THAT(command({"diagnose", "models/house.json", "--observations",
                      folder.write("u.csv", "roof\n5\n")})
                 .output,
             Contains("roof is reported at 5, and cannot have finished before 20"));
}

TEST_CASE("a faulty plan is refused with the id") {
  const Folder folder;
  const auto [step, message] = GENERATE(table<std::string, std::string>({
      {R"({"id": "b", "after": ["aa"]})", R"((b): there is no step "aa")"},
      {R"({"id": "b", "needs": {"crane": 1}})", R"((b): there is no resource "crane")"},
      {R"({"id": "b", "duration": -1})", "(b): expected a whole number"},
      {R"({"id": "a"})", R"(the id "a" is used twice)"},
  }));
  const Outcome outcome =
      command({"plan", folder.write("p.json",
                                    R"({"kind": "plan", "steps": [{"id": "a"}, )" + step + "]}")});
  CHECK(outcome.exit == 2);
  CHECK_THAT(outcome.messages, Contains(message));
}

TEST_CASE("a PSPLIB file is planned and converted") {
  const Folder folder;
  const std::string text = R"(****
  - nonrenewable :  0   N
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
  1 1 2 2 3
  2 1 0
  3 1 0
****
REQUESTS/DURATIONS:
jobnr. mode duration R 1
----
  1 1 0 0
  2 1 4 2
  3 1 5 2
****
RESOURCEAVAILABILITIES:
  R 1
  3
)";
  const std::string file = folder.write("p.sm", text);
  CHECK_THAT(command({"plan", file}).output, Contains("takes 9"));
  CHECK(command({"plan", folder.write("p.json", command({"convert", file}).output)}).output ==
        command({"plan", file}).output);
  CHECK_THAT(command({"plan", folder.write("q.sm", text.substr(0, text.find("  3 1 5")))}).messages,
             Contains("is missing"));
}

}  // namespace
}  // namespace culprit::test
