#include <catch2/catch.hpp>

#include "abduction/compiled/lane_check.hpp"
#include "formulas.hpp"

namespace culprit::test {
namespace {

using abduction::Cnf;
using abduction::LaneCheck;
using abduction::Literal;
using abduction::Scope;

Cnf random_cnf(std::size_t clauses, std::size_t shortest, std::size_t variables) {
  Cnf cnf;
  for (; clauses > 0; --clauses) {
    std::vector<Literal> clause = random_literals(between(shortest, 3), 1, variables);
    std::sort(clause.begin(), clause.end());
    cnf.add(clause);
  }
  return cnf;
}

TEST_CASE("a disjunction can be satisfied exactly where one of its cases holds") {
  const std::string fault = find_counterexample(2000, []() -> std::string {
    constexpr std::size_t variables = 5;
    std::vector<Cnf> cases(below(7));
    std::generate(cases.begin(), cases.end(),
                  [] { return random_cnf(between(1, 5), 1, variables); });
    std::vector<Cnf> names;
    std::vector<Cnf> consumed = cases;
    const Cnf whole = abduction::disjoin(consumed, [&](const Cnf& part) {
      names.push_back(part);
      return Literal::of(variables + names.size());
    });
    for (std::size_t values = 0; values < 2U << variables; values += 2) {
      std::size_t extended = values;
      for (std::size_t name = 0; name < names.size(); ++name) {
        extended |= holds(names[name], extended) ? std::size_t{2} << (variables + name) : 0;
      }
      if (holds(whole, extended) != std::any_of(cases.begin(), cases.end(), [&](const Cnf& each) {
            return holds(each, values);
          })) {
        return "they differ at " + std::to_string(values);
      }
    }
    return "";
  });
  INFO(fault);
  CHECK(fault.empty());
}

/// Tries every value of the variables 7 to 12, beside the given values of the others.
bool holds_for_some_locals(const Cnf& cnf, std::size_t others) {
  for (std::size_t locals = 0; locals < 64; ++locals) {
    if (holds(cnf, others | locals << 7)) {
      return true;
    }
  }
  return false;
}

TEST_CASE("the check in lanes agrees with trying every assignment") {
  const std::string fault = find_counterexample(300, []() -> std::string {
    // Variables 1 and 2 are shared, 3 to 6 observed, and 7 to 12 local.
    abduction::Encoding encoding;
    encoding.scopes.insert(encoding.scopes.end(), 2, Scope::Shared);
    encoding.scopes.insert(encoding.scopes.end(), 4, Scope::Observed);
    encoding.scopes.insert(encoding.scopes.end(), 6, Scope::Local);
    encoding.clauses = random_cnf(between(5, 45), 3, 12);
    std::vector<bool> can_hold;
    for (std::size_t number = 0; number < 80; ++number) {
      std::vector<Literal>& observation = encoding.observations.emplace_back();
      for (std::size_t bits = number % 16; bits != 0; bits &= bits - 1) {
        observation.push_back(Literal::of(3 + static_cast<std::size_t>(std::countr_zero(bits))));
      }
      can_hold.push_back(holds_for_some_locals(encoding.clauses, 2 | number % 16 << 3));
    }
    for (std::size_t place = 0; place < encoding.clauses.size(); ++place) {
      abduction::Cnf one;
      one.add(encoding.clauses[place]);
      if (encoding.is_shared(one[0]) && !holds(one, 2)) {
        return "";  // No solver would propose this candidate.
      }
    }
    LaneCheck check(encoding, std::vector(below(2), Literal::of(2)));
    for (std::size_t block = 0; block < 2; ++block) {
      for (abduction::Lanes open = block == 0 ? ~abduction::Lanes{0} : 0xFFFF; open != 0;) {
        const auto [satisfied, refuted] =
            check.check(std::array{Literal::of(1), ~Literal::of(2)}, block, open);
        for (std::size_t lane = 0; lane < LaneCheck::width; ++lane) {
          if (((satisfied | refuted) >> lane & 1) != 0 &&
              can_hold[64 * block + lane] != ((refuted >> lane & 1) == 0)) {
            return "wrong in lane " + std::to_string(lane);
          }
        }
        if ((satisfied | refuted) == 0) {
          return "no lane was decided";
        }
        open &= ~(satisfied | refuted);
      }
    }
    return "";
  });
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
