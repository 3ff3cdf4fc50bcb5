#include "apps/kinds/planning/facts.hpp"

#include <fmt/core.h>

#include <bit>

#include "apps/kinds/planning/clashes.hpp"
#include "apps/kinds/planning/precedence.hpp"
#include "prolog/loader/library.hpp"

namespace culprit::planning {

using prolog::Term;

std::span<const EmbeddedFile> planning_library_files();

std::string_view theory_text() {
  const auto part = [](const char* name) { return embedded_text(planning_library_files(), name); };
  static const std::string text = fmt::format("{}\n{}\n{}\n{}", part("plan"), part("schedule"),
                                              part("requirements"), part("overruns"));
  return text;
}

/// Estimates the size of the ground program under each clock, counted in distinct calls.
std::optional<Clock> choose_clock(const Plan& plan, std::span<const Window> windows) {
  constexpr double largest = 400'000;
  constexpr double worth_of_a_digit = 8;  // The solver does that much better with ticks.
  Time horizon = 0;
  double ticks = 0;
  double needy = 0;
  double orders = 0;
  for (std::size_t place = 0; place < plan.steps.size(); ++place) {
    const Step& step = plan.steps[place];
    const Time span = windows[place].last - windows[place].first + step.duration;
    horizon = std::max(horizon, windows[place].last + step.duration);
    ticks += static_cast<double>(span) * static_cast<double>(1 + step.needs.size());
    needy += step.needs.empty() ? 0 : 1;
    orders += static_cast<double>(3 + step.after.size());
  }
  // Each tick looks at every step that needs a resource, though it makes a table only for a few.
  ticks += static_cast<double>(horizon) * (needy / 20 + static_cast<double>(plan.resources.size()));
  const std::size_t digits = std::bit_width(static_cast<std::uint64_t>(horizon) + 1);
  const double comparisons = (2 * needy * needy + orders) * 2 * static_cast<double>(digits);
  if (ticks <= std::min(largest, worth_of_a_digit * comparisons)) {
    return Clock{0, horizon};
  }
  return comparisons <= largest ? std::optional(Clock{digits, horizon}) : std::nullopt;
}

PlanTheory::PlanTheory(const Plan& plan, std::string_view question,
                       const investigation::Options& options)
    : diagnoser(options), plan_(plan) {
  for (const auto& [name, arity] : {std::pair("step", 3U),
                                    {"after", 3},
                                    {"needs", 3},
                                    {"capacity", 3},
                                    {"deadline", 1},
                                    {"asked", 1},
                                    {"window", 3},
                                    {"horizon", 1},
                                    {"clock", 1},
                                    {"circular", 3},
                                    {"time_heals", 0},
                                    {"clash", 1},
                                    {"latest", 4}}) {
    diagnoser.declare(name, arity);
  }
  diagnoser.add("asked", {atom(question)});
  for (const Step& step : plan.steps) {
    const Term id = atom(step.id);
    diagnoser.add("step", {id, Term::integer(step.duration), Term::integer(step.not_before)});
    diagnoser.add_prior(id, question == "overruns" ? step.prior : std::nullopt);
    for (const std::size_t earlier : step.after) {
      diagnoser.add("after", {id, term_of(earlier), atom(order_id(plan.steps[earlier], step))});
    }
    for (const auto [resource, amount] : step.needs) {
      diagnoser.add("needs", {id, atom(plan.resources[resource].name), Term::integer(amount)});
    }
  }
  for (const Resource& resource : plan.resources) {
    diagnoser.add("capacity", {atom(resource.name), Term::integer(resource.capacity),
                               atom(capacity_id(resource))});
  }
  if (plan.deadline) {
    diagnoser.add("deadline", {Term::integer(*plan.deadline)});
  }
  if (question == "schedule" && options.may_reduce()) {
    for (const Clash& clash : find_clashes(plan).value_or(std::vector<Clash>())) {
      std::vector<Term> ids(clash.size());
      std::ranges::transform(clash, ids.begin(), [&](std::size_t step) { return term_of(step); });
      diagnoser.add("clash", {diagnoser.engine().heap().list(ids)});
    }
  }
  diagnoser.expect_name(deadline_id);
  diagnoser.load_theory(
      theory_text(), "plan theory",
      {{"faulty", 1}, {"overlap", 2, 2}, {"started_by", 2}, {"starts_within", 3, 2}});
}

Term PlanTheory::term_of(std::size_t step) {
  return step < plan_.steps.size() ? atom(plan_.steps[step].id)
                                   : diagnoser.engine().compound("end", {atom("plan")});
}

void PlanTheory::set_windows(std::span<const Window> windows, Clock clock) {
  for (const auto& [name, arity] : {std::pair("window", 3U), {"horizon", 1}, {"clock", 1}}) {
    diagnoser.clear(name, arity);
  }
  for (std::size_t step = 0; step < windows.size(); ++step) {
    diagnoser.add("window", {term_of(step), Term::integer(windows[step].first),
                             Term::integer(windows[step].last)});
  }
  diagnoser.add("horizon", {Term::integer(clock.horizon)});
  diagnoser.add("clock", {clock.digits == 0 ? atom("ticks")
                                            : diagnoser.engine().compound(
                                                  "digits", {Term::count(clock.digits)})});
}

void PlanTheory::let_time_heal() {
  diagnoser.add("time_heals", {});
  const std::vector<std::size_t> circle = circles_of(plan_);
  for (std::size_t step = 0; step < circle.size(); ++step) {
    for (const std::size_t earlier : plan_.steps[step].after) {
      if (circle[earlier] == circle[step]) {
        diagnoser.add("circular", {term_of(step), term_of(earlier),
                                   atom(order_id(plan_.steps[earlier], plan_.steps[step]))});
      }
    }
  }
}

}  // namespace culprit::planning
