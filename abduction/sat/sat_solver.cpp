#include "abduction/sat/sat_solver.hpp"

#include <algorithm>
#include <cadical.hpp>

#include "base/errors.hpp"

namespace culprit::abduction {
namespace {

constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;
/// The light solver looks for a stop after so many conflicts.
constexpr std::size_t conflicts_between_checks = 64;

int external(Literal literal) {
  const int variable = static_cast<int>(literal.variable()) + 1;
  return literal.is_negative() ? -variable : variable;
}

}  // namespace

struct SatSolver::Cadical : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Cadical(SatSolver& own_outer) : outer(own_outer) {
    solver.set("quiet", 1);
    solver.set("profile", 0);
    solver.set("realtime", 1);  // Its other clock costs a system call in every `solve`.
    solver.set("lucky", 0);
    solver.set("phase", 0);
    solver.connect_terminator(this);
    solver.connect_learner(this);
  }
  bool terminate() override { return outer.stop_.stop_requested() || outer.effort_left_ == 0; }
  /// It learns a clause from each conflict, and tells of those in no other way.
  bool learning(int /*size*/) override {
    outer.spend_on_conflicts(1);
    return false;
  }
  void learn(int /*literal*/) override {}

  /// The best of seven settings, on hard schedules.
  void expect_few_hard_questions() {
    solver.set("stabilizeonly", 1);
    for (const char* technique : {"walk", "vivify", "chrono", "probe"}) {
      solver.set(technique, 0);
    }
  }

  void add(std::span<const Literal> clause) {
    for (const Literal literal : clause) {
      solver.add(external(literal));
    }
    solver.add(0);
  }

  SatSolver& outer;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(std::stop_token stop, Questions questions, std::size_t light_conflicts)
    : stop_(std::move(stop)), light_conflicts_(light_conflicts) {
  if (questions == Questions::FewHard) {
    cadical_ = std::make_unique<Cadical>(*this);
    cadical_->expect_few_hard_questions();
    cadical_->add(std::array{Literal::constant(true)});
  } else {
    light_.emplace();
  }
}

SatSolver::~SatSolver() = default;

void SatSolver::hand_over() {
  cadical_ = std::make_unique<Cadical>(*this);
  const LightSolver light = std::move(*light_);
  light_.reset();
  make_room();
  for (const Literal literal : std::exchange(kept_, {})) {
    keep(literal);
  }
  light.for_each_clause([&](LightSolver::Clause clause) { cadical_->add(clause); });
  light.for_each_preferred([&](Literal literal) { prefer(literal); });
}

void SatSolver::make_room() {
  if (light_) {
    light_->make_room(variable_count_);
  } else {
    cadical_->solver.reserve(static_cast<int>(variable_count_));
  }
}

void SatSolver::keep(Literal literal) {
  if (light_) {
    kept_.push_back(literal);
  } else {
    cadical_->solver.freeze(external(literal));
  }
}

void SatSolver::add(std::span<const Literal> clause) {
  ++clause_count_;
  if (light_) {
    light_->make_room(variable_count_);
    light_->add(clause);
  } else if (std::ranges::find(clause, Literal::constant(true)) == clause.end()) {
    cadical_->add(clause);
  }
}

void SatSolver::prefer(Literal literal) {
  if (light_) {
    light_->make_room(variable_count_);
    light_->prefer(literal);
  } else {
    cadical_->solver.phase(external(literal));
  }
}

void SatSolver::check_stop() const {
  if (stop_.stop_requested()) {
    throw Interrupted();
  }
}

void SatSolver::check_effort() const {
  check_stop();
  if (effort_left_ == 0) {
    throw OutOfEffort();
  }
}

bool SatSolver::solve(std::span<const Literal> assumptions, std::span<const Literal> any_of) {
  return solve_within(SIZE_MAX, assumptions, any_of).value();
}

std::optional<bool> SatSolver::solve_within(std::size_t conflicts,
                                            std::span<const Literal> assumptions,
                                            std::span<const Literal> any_of) {
  constexpr std::size_t effort_per_clause = 20;
  spend(effort_per_clause * clause_count_);
  check_effort();
  make_room();  // Both solvers tell the value only of a variable that they have heard of.
  for (std::size_t spent = 0; light_; check_effort()) {
    const std::size_t before = light_->conflict_count();
    if (before >= light_conflicts_) {
      hand_over();
      break;
    }
    const std::optional<bool> outcome = light_->solve(
        assumptions, any_of, std::min({conflicts_between_checks, conflicts, light_conflicts_}));
    spend_on_conflicts(light_->conflict_count() - before);
    spent += light_->conflict_count() - before;
    if (outcome || spent >= conflicts) {
      return outcome;
    }
  }
  CaDiCaL::Solver& solver = cadical_->solver;
  constexpr int no_limit = -1;
  solver.limit("conflicts", std::in_range<int>(conflicts) ? static_cast<int>(conflicts) : no_limit);
  if (!any_of.empty()) {
    for (const Literal literal : any_of) {
      solver.constrain(external(literal));
    }
    solver.constrain(0);
  }
  for (const Literal literal : assumptions) {
    solver.assume(external(literal));
  }
  const int outcome = solver.solve();
  if (outcome != satisfiable && outcome != unsatisfiable) {
    check_effort();
    return std::nullopt;
  }
  return outcome == satisfiable;
}

bool SatSolver::is_true_in_cadical(Literal literal) const {
  return (cadical_->solver.val(std::abs(external(literal))) > 0) != literal.is_negative();
}

bool SatSolver::is_ruled_out(Literal literal) const {
  return light_ ? light_->is_ruled_out(literal) : cadical_->solver.fixed(external(literal)) < 0;
}

bool SatSolver::is_in_core(Literal assumption) const {
  return light_ ? light_->is_in_core(assumption) : cadical_->solver.failed(external(assumption));
}

}  // namespace culprit::abduction
