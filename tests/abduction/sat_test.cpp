#include <catch2/catch.hpp>

#include "abduction/sat/sat_solver.hpp"
#include "formulas.hpp"

namespace culprit::test {
namespace {

using abduction::Literal;
using abduction::SatSolver;

/// A solver beside the list of all models of its clauses.
class CheckedSolver {
 public:
  static constexpr std::size_t variable_count = 8;

  explicit CheckedSolver(std::size_t light_conflicts)
      : solver_({}, SatSolver::Questions::ManyEasy, light_conflicts) {
    for (std::size_t count = 0; count < variable_count; ++count) {
      solver_.keep(solver_.new_variable());
    }
    for (std::size_t values = 1; values < 2U << variable_count; values += 2) {
      models_.push_back(values);
    }
  }

  void add(const std::vector<Literal>& clause) {
    solver_.add(clause);
    std::erase_if(models_, [&](std::size_t values) { return !has_any(values, clause); });
  }

  void prefer(Literal literal) { solver_.prefer(literal); }

  /// A model is then blocked, as when explanations are listed.
  std::string check(const std::vector<Literal>& assumed, const std::vector<Literal>& any_of) {
    if (solver_.solve(assumed, any_of)) {
      std::size_t values = 1;
      std::vector<Literal> blocking;
      for (std::size_t variable = 1; variable <= variable_count; ++variable) {
        const bool is_true = solver_.is_true(Literal::of(variable));
        values |= is_true ? 1U << variable : 0;
        blocking.push_back(Literal::of(variable).negated_if(is_true));
      }
      const bool is_right = std::ranges::count(models_, values) > 0 && fits(values, assumed, any_of);
      add(blocking);
      return is_right ? "" : "the model is wrong";
    }
    std::vector<Literal> core = assumed;
    std::erase_if(core, [&](Literal each) { return any_of.empty() && !solver_.is_in_core(each); });
    return has_model(core, any_of) ? "a model was missed, or the core has one" : "";
  }

  std::string check_ruled_out(Literal literal) const {
    return solver_.is_ruled_out(literal) && has_model({literal}, {}) ? "wrongly ruled out" : "";
  }

 private:
  static bool has_any(std::size_t values, const std::vector<Literal>& literals) {
    return std::ranges::any_of(literals, [&](Literal each) { return holds(each, values); });
  }
  static bool fits(std::size_t values, const std::vector<Literal>& all,
                   const std::vector<Literal>& any_of) {
    return std::ranges::all_of(all, [&](Literal each) { return holds(each, values); }) &&
           (any_of.empty() || has_any(values, any_of));
  }
  bool has_model(const std::vector<Literal>& all, const std::vector<Literal>& any_of) const {
    return std::ranges::any_of(models_, [&](std::size_t each) { return fits(each, all, any_of); });
  }

  SatSolver solver_;
  std::vector<std::size_t> models_;
};

std::string check_random_calls(std::size_t light_conflicts) {
  const auto literals = [](std::size_t count, std::size_t first = 1) {
    return random_literals(count, first, CheckedSolver::variable_count);
  };
  CheckedSolver solver(light_conflicts);
  for (std::size_t count = between(5, 25); count > 0; --count) {
    solver.add(literals(3));
  }
  std::vector<Literal> assumed;
  std::string fault;
  for (std::size_t step = 0; step < 30 && fault.empty(); ++step) {
    if (one_in(3)) {
      solver.add(literals(between(one_in(5) ? 1 : 2, 5), 0));
    } else if (one_in(10)) {
      solver.prefer(literals(1)[0]);
    } else {
      if (one_in(2)) {
        assumed.resize(below(assumed.size() + 1));
        std::ranges::copy(literals(below(3)), std::back_inserter(assumed));
      }
      fault = solver.check(assumed, literals(one_in(4) ? between(1, 3) : 0));
      fault += solver.check_ruled_out(literals(1)[0]);
    }
  }
  return fault;
}

TEST_CASE("the light solver agrees with trying every assignment, through any sequence of calls") {
  const std::string fault = find_counterexample(500, [] { return check_random_calls(SIZE_MAX); });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("CaDiCaL can take over from the light solver at any point") {
  const std::string fault = find_counterexample(200, [] { return check_random_calls(below(6)); });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("a limit on conflicts leaves a hard question open") {
  constexpr std::size_t holes = 7;
  SatSolver solver({}, SatSolver::Questions::ManyEasy, 100);
  std::vector<std::vector<Literal>> pigeons(holes + 1);
  for (std::size_t pigeon = 0; pigeon <= holes; ++pigeon) {
    for (std::size_t hole = 0; hole < holes; ++hole) {
      pigeons[pigeon].push_back(solver.new_variable());
      for (std::size_t other = 0; other < pigeon; ++other) {
        solver.add({~pigeons[pigeon][hole], ~pigeons[other][hole]});
      }
    }
    solver.add(pigeons[pigeon]);
  }
  CHECK(!solver.solve_within(10, {}).has_value());
  CHECK(!solver.solve());
}

}  // namespace
}  // namespace culprit::test
