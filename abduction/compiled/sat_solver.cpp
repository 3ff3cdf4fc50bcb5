#include "abduction/compiled/sat_solver.hpp"

#include <algorithm>
#include <cadical.hpp>

#include "prolog/machine/machine.hpp"

namespace culprit::abduction {
namespace {

constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;

int external(Literal literal) {
  const int variable = static_cast<int>(literal.variable()) + 1;
  return literal.is_negative() ? -variable : variable;
}

}  // namespace

struct SatSolver::Backend : CaDiCaL::Terminator {
  explicit Backend(std::stop_token token) : stop(std::move(token)) {}
  bool terminate() override { return stop.stop_requested(); }

  std::stop_token stop;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(std::stop_token stop, Questions questions)
    : backend_(std::make_unique<Backend>(std::move(stop))) {
  CaDiCaL::Solver& solver = backend_->solver;
  solver.set("quiet", 1);
  solver.set("profile", 0);
  solver.set("realtime", 1);  // Its other clock costs a system call in every `solve`.
  solver.set("lucky", 0);
  solver.set("phase", 0);
  if (questions == Questions::FewHard) {  // The best of seven settings, on hard schedules.
    solver.set("stabilizeonly", 1);
    for (const char* technique : {"walk", "vivify", "chrono", "probe"}) {
      solver.set(technique, 0);
    }
  }
  solver.connect_terminator(backend_.get());
  solver.add(external(Literal::constant(true)));
  solver.add(0);
}

SatSolver::~SatSolver() = default;

Literal SatSolver::new_variable() { return Literal::of(variable_count_++); }

void SatSolver::make_room() { backend_->solver.reserve(static_cast<int>(variable_count_)); }

void SatSolver::keep(Literal literal) { backend_->solver.freeze(external(literal)); }

void SatSolver::add(std::span<const Literal> clause) {
  if (std::find(clause.begin(), clause.end(), Literal::constant(true)) != clause.end()) {
    return;
  }
  for (const Literal literal : clause) {
    if (!literal.is_constant()) {
      backend_->solver.add(external(literal));
    }
  }
  backend_->solver.add(0);
}

void SatSolver::add_for_next_call(std::span<const Literal> clause) {
  if (!clause.empty()) {
    check_stop();
    for (const Literal literal : clause) {
      backend_->solver.constrain(external(literal));
    }
    backend_->solver.constrain(0);
  }
}

void SatSolver::prefer(Literal literal) { backend_->solver.phase(external(literal)); }

void SatSolver::check_stop() const {
  if (backend_->terminate()) {
    throw Interrupted();
  }
}

bool SatSolver::solve(std::span<const Literal> assumptions) {
  constexpr int no_limit = -1;
  return solve_within(no_limit, assumptions).value();
}

std::optional<bool> SatSolver::solve_within(int conflicts, std::span<const Literal> assumptions) {
  check_stop();
  backend_->solver.limit("conflicts", conflicts);
  // `val` requires a variable that the solver has heard of.
  make_room();
  for (const Literal literal : assumptions) {
    backend_->solver.assume(external(literal));
  }
  const int outcome = backend_->solver.solve();
  if (outcome != satisfiable && outcome != unsatisfiable) {
    check_stop();
    return std::nullopt;
  }
  return outcome == satisfiable;
}

bool SatSolver::is_true(Literal literal) const {
  return (backend_->solver.val(std::abs(external(literal))) > 0) != literal.is_negative();
}

bool SatSolver::is_ruled_out(Literal literal) const {
  return backend_->solver.fixed(external(literal)) < 0;
}

bool SatSolver::is_in_core(Literal assumption) const {
  return backend_->solver.failed(external(assumption));
}

}  // namespace culprit::abduction
