#include "apps/kinds/planning/schedule_finder.hpp"

#include "prolog/machine/query.hpp"

namespace culprit::planning {

ScheduleFinder::ScheduleFinder(PlanTheory& theory, std::vector<Window> windows, Clock clock)
    : windows_(std::move(windows)), clock_(clock), abducibles_(windows_.size()) {
  investigation::Diagnoser& diagnoser = theory.diagnoser;
  prolog::Engine& engine = diagnoser.engine();
  const prolog::Checkpoint checkpoint(engine);
  theory.set_windows(windows_, clock);
  abduction::Problem problem = diagnoser.problem();
  problem.minimised = {{engine.atom(clock.digits == 0 ? "by" : "digit"), 2}};
  diagnoser.guarded([&] { finder_.emplace(diagnoser.theory(), problem); });

  absl::flat_hash_map<prolog::Term, std::size_t> steps;
  for (std::size_t step = 0; step + 1 < windows_.size(); ++step) {
    steps.emplace(theory.term_of(step), step);
  }
  for (std::size_t place = 0; place < finder_->abducibles().size(); ++place) {
    const prolog::Term atom = finder_->abducibles()[place].restore(engine.heap());
    const auto step = steps.find(atom.arg(0));
    if (atom.arg(1).is_small() && (step != steps.end() || atom.arg(0).is_compound())) {
      abducibles_[step != steps.end() ? step->second : windows_.size() - 1].emplace(
          atom.arg(1).small(), place);
    }
  }
}

std::vector<ScheduleFinder::AnyOf> ScheduleFinder::over_by(Time end) const {
  const std::map<Time, std::size_t>& own = abducibles_.back();
  if (end >= windows_.back().last) {
    return {};
  }
  if (clock_.digits == 0) {
    const auto tick = own.find(end);
    return {tick != own.end() ? AnyOf{{tick->second, true}} : AnyOf{}};
  }
  // In binary, where `end` has a 0 the number may have a 1 only if a higher digit makes it smaller.
  std::vector<AnyOf> conditions;
  AnyOf is_less;
  for (auto digit = own.rbegin(); digit != own.rend(); ++digit) {
    AnyOf& extended = (end >> digit->first & 1) != 0 ? is_less : conditions.emplace_back(is_less);
    extended.push_back({digit->second, false});
  }
  return conditions;
}

std::optional<Schedule> ScheduleFinder::find(Time end, bool is_for_good) {
  std::vector<AnyOf> conditions = over_by(end);
  if (is_for_good) {
    finder_->require(std::exchange(conditions, {}));
  }
  const std::optional<std::vector<bool>> assumed = finder_->find(conditions);
  if (!assumed) {
    return std::nullopt;
  }
  Schedule starts;
  for (std::size_t step = 0; step + 1 < windows_.size(); ++step) {
    Time& start = starts.emplace_back(clock_.digits == 0 ? windows_[step].last : 0);
    for (const auto& [number, abducible] : abducibles_[step]) {
      if ((*assumed)[abducible]) {
        start = clock_.digits == 0 ? std::min(start, number) : start + (Time{1} << number);
      }
    }
  }
  return starts;
}

}  // namespace culprit::planning
