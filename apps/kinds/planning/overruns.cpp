/// Which steps ran late, and when the plan will now end.
#include <fmt/core.h>

#include <algorithm>

#include "apps/data/place.hpp"
#include "apps/investigation/advice/examiner.hpp"
#include "apps/kinds/planning/facts.hpp"
#include "apps/kinds/planning/precedence.hpp"
#include "apps/kinds/planning/questions.hpp"

namespace culprit::planning {
namespace {

using prolog::Term;

class Timing {
 public:
  explicit Timing(const Plan& plan) : plan_(plan), precedence_(plan) {}

  /// The latest that each step can have ended, if those that are late took one unit more.
  [[nodiscard]] Run latest_ends(Run ends, const std::vector<bool>& is_late) const {
    for (auto step = precedence_.order.rbegin(); step != precedence_.order.rend(); ++step) {
      for (const std::size_t earlier : precedence_.before[*step]) {
        if (const std::optional<Time> end = ends[*step]) {
          const Time start = *end - plan_.steps[*step].duration - (is_late[*step] ? 1 : 0);
          ends[earlier] = std::min(start, ends[earlier].value_or(start));
        }
      }
    }
    return ends;
  }

  /// The run in which the late steps took as long as the reports allow, and no other overruns.
  [[nodiscard]] std::vector<Bar> replay(const Run& run, const std::vector<bool>& is_late) const {
    const Run latest = latest_ends(run, is_late);
    std::vector<Bar> bars(plan_.steps.size());
    for (const std::size_t step : precedence_.order) {
      Bar& bar = bars[step] = {plan_.steps[step].id, precedence_.earliest[step], 0};
      for (const std::size_t earlier : precedence_.before[step]) {
        bar.start = std::max(bar.start, bars[earlier].finish);
      }
      const Time due = bar.start + plan_.steps[step].duration;
      bar.finish = is_late[step] ? latest[step].value_or(due + 1) : due;
      bar.overrun = bar.finish - due;
    }
    return bars;
  }

 private:
  const Plan& plan_;
  Precedence precedence_;
};

investigation::Diagnoser::Observations as_observations(std::span<const Run> runs,
                                                       const Timing& timing, PlanTheory& theory) {
  prolog::Engine& engine = theory.diagnoser.engine();
  investigation::Diagnoser::Observations observations;
  for (const Run& run : runs) {
    const Term number = Term::count(observations.size() + 1);
    std::vector<Term>& facts = observations.emplace_back(1, engine.compound("this_run", {number}));
    const Run sure = timing.latest_ends(run, std::vector<bool>(run.size(), true));
    const Run most = timing.latest_ends(run, std::vector<bool>(run.size(), false));
    for (std::size_t step = 0; step < run.size(); ++step) {
      if (const std::optional<Time> end = run[step]) {
        facts.push_back(engine.compound("finished", {theory.term_of(step), Term::integer(*end)}));
      }
      if (const std::optional<Time> end = most[step]) {
        theory.diagnoser.add(
            "latest", {number, theory.term_of(step), Term::integer(sure[step].value_or(*end)),
                       Term::integer(*end)});
      }
    }
  }
  return observations;
}

/// The runs that differ from the plan as the model gives it.
std::vector<report::Failure> find_deviations(std::span<const Run> runs,
                                             const std::vector<Bar>& planned) {
  std::vector<report::Failure> failures;
  for (std::size_t number = 0; number < runs.size(); ++number) {
    report::Failure failure{number + 1, {}};
    for (std::size_t step = 0; step < planned.size(); ++step) {
      if (const std::optional<Time> end = runs[number][step]; end && *end != planned[step].finish) {
        failure.mismatches.push_back(
            {planned[step].step, std::to_string(planned[step].finish), std::to_string(*end)});
      }
    }
    if (!failure.mismatches.empty()) {
      failures.push_back(std::move(failure));
    }
  }
  return failures;
}

/// Rules may excuse a deviation, or fail a run that has none.
std::vector<report::Failure> failures_by_theory(
    investigation::Diagnoser& diagnoser, const investigation::Diagnoser::Observations& observations,
    std::span<const report::Failure> deviations) {
  const investigation::Quantities none(diagnoser);
  std::vector<report::Failure> failures =
      investigation::Examiner(diagnoser, none, observations).failures();
  for (report::Failure& failure : failures) {
    if (const auto own = std::ranges::find(deviations, failure.number, &report::Failure::number);
        own != deviations.end()) {
      failure = *own;
    }
  }
  return failures;
}

/// Names a step that is reported sooner than it can have finished.
std::string advice_for(const Plan& plan, std::span<const Run> runs) {
  const Precedence precedence(plan);
  for (const Run& run : runs) {
    std::vector<Time> ends(run.size());
    for (const std::size_t step : precedence.order) {
      Time start = precedence.earliest[step];
      for (const std::size_t earlier : precedence.before[step]) {
        start = std::max(start, ends[earlier]);
      }
      const Time soonest = start + plan.steps[step].duration;
      ends[step] = run[step].value_or(soonest);
      if (ends[step] < soonest) {
        return fmt::format("{} is reported at {}, and cannot have finished before {}.",
                           plan.steps[step].id, ends[step], soonest);
      }
    }
  }
  return "Check the times, and any priors of 0 or rules that keep a step from being late.";
}

}  // namespace

void diagnose_overruns(const Plan& plan, std::span<const Run> runs,
                       const investigation::Options& options, report::DiagnosisReport& report) {
  const std::vector<std::size_t> circle = circles_of(plan);
  for (std::size_t step = 0; step < circle.size(); ++step) {
    if (std::ranges::any_of(plan.steps[step].after,
                            [&](std::size_t earlier) { return circle[earlier] == circle[step]; })) {
      data::Place{plan.name}.refuse(
          fmt::format("the step {} waits for itself, so finishing times say nothing. "
                      "Diagnose the plan without observations.",
                      data::in_quotes(plan.steps[step].id)));
    }
  }
  OverrunDetails& details = report.attach<OverrunDetails>();
  report.fault_model = "overrun";
  report.observation_count = runs.size();
  report.is_tested = std::ranges::any_of(runs, [](const Run& run) {
    return std::ranges::any_of(run, &std::optional<Time>::has_value);
  });
  details.what_to_check = advice_for(plan, runs);
  const Timing timing(plan);
  details.timetable.bars = timing.replay(runs.back(), std::vector<bool>(plan.steps.size()));
  details.planned_end = details.timetable.end();
  report.failures = find_deviations(runs, details.timetable.bars);

  PlanTheory theory(plan, "overruns", options);
  investigation::Diagnoser& diagnoser = theory.diagnoser;
  if (diagnoser.has_added_clauses("step", 3) || diagnoser.has_added_clauses("after", 3)) {
    throw InputError(
        "--rules: finishing times are judged by the model's own steps and orders. Add yours to "
        "the model.");
  }
  const auto observations = as_observations(runs, timing, theory);
  if (!options.may_reduce()) {
    const std::vector<report::Failure> deviations = std::move(report.failures);
    report.failures = failures_by_theory(diagnoser, observations, deviations);
    for (const report::Failure& deviation : deviations) {
      if (std::ranges::count(report.failures, deviation.number, &report::Failure::number) == 0) {
        const auto& [step, planned, reported] = deviation.mismatches.front();
        report.notes.push_back(
            fmt::format("Your rules excuse run {}, in which {} finished at {}, not {}. The plan's "
                        "end takes no notice of that.",
                        deviation.number, step, reported, planned));
      }
    }
  }
  const investigation::Findings findings = diagnoser.explain(observations);
  diagnoser.list({&findings, 1}, report);

  for (const Diagnosis& diagnosis : report.diagnoses) {
    std::vector<bool> is_late;
    for (const Step& step : plan.steps) {
      is_late.push_back(std::ranges::binary_search(diagnosis.faults, step.id));
    }
    Timetable replayed;
    replayed.bars = timing.replay(runs.back(), is_late);
    details.expected_ends.push_back(replayed.end());
    if (details.expected_ends.size() == 1) {
      details.timetable.bars = std::move(replayed.bars);
    }
  }
}

}  // namespace culprit::planning
