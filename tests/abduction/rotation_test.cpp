#include <fmt/ranges.h>

#include <catch2/catch.hpp>

#include "abduction/compiled/enumerator.hpp"
#include "formulas.hpp"
#include "theories.hpp"

namespace culprit::test {
namespace {

using abduction::Literal;

constexpr std::size_t hypothesis_count = 7;  // The variables from 1 on. The others are local.
constexpr std::size_t local_count = 5;

/// Most clauses are mended by some hypothesis, as those of a component are.
abduction::Encoding random_guarded_clauses() {
  abduction::Encoding encoding;
  encoding.scopes.insert(encoding.scopes.end(), hypothesis_count, abduction::Scope::Shared);
  encoding.scopes.insert(encoding.scopes.end(), local_count, abduction::Scope::Local);
  encoding.observations.emplace_back();
  for (std::size_t variable = 1; variable <= hypothesis_count; ++variable) {
    encoding.hypotheses.push_back(Literal::of(variable));
  }
  for (std::size_t count = between(8, 20); count > 0; --count) {
    std::vector<Literal> clause =
        random_literals(between(1, 2), hypothesis_count + 1, hypothesis_count + local_count);
    for (std::size_t guards = one_in(4) ? between(0, 3) : 1; guards > 0; --guards) {
      clause.push_back(Literal::of(between(1, hypothesis_count)).negated_if(one_in(10)));
    }
    std::ranges::sort(clause);
    encoding.clauses.add(clause);
  }
  return encoding;
}

/// Each is a set of bits.
std::vector<std::size_t> minimal_sets_of(const abduction::Cnf& cnf) {
  std::vector<std::size_t> sets;
  for (std::size_t set = 0; set < 1U << hypothesis_count; ++set) {
    bool is_open = std::ranges::none_of(sets, [&](std::size_t part) { return (part & ~set) == 0; });
    for (std::size_t locals = 0; is_open && locals < 1U << local_count; ++locals) {
      if (holds(cnf, (locals << hypothesis_count | set) << 1)) {
        sets.push_back(set);
        is_open = false;
      }
    }
  }
  return sets;
}

std::vector<std::size_t> multiplied_out(const std::vector<std::vector<std::size_t>>& choices) {
  std::vector<std::size_t> sets{0};
  for (const std::vector<std::size_t>& choice : choices) {
    for (const std::size_t set : std::exchange(sets, {})) {
      for (const std::size_t member : choice) {
        sets.push_back(set | 1U << member);
      }
    }
  }
  return sets;
}

TEST_CASE("the families from rotation have each minimal explanation once") {
  std::size_t trial_count = 0;
  std::size_t wide_count = 0;
  const std::string fault = find_counterexample(500, [&] {
    ++trial_count;
    const abduction::Encoding encoding = random_guarded_clauses();
    abduction::Answer answer;
    answer.bindings.emplace_back();
    const std::vector<std::optional<abduction::Cost>> costs(hypothesis_count,
                                                            abduction::to_cost(1));
    enumerate(encoding, costs, {.goal = {}, .keeps_families = true}, answer);
    std::vector<std::size_t> found;
    for (const abduction::Explanation& family : answer.explanations) {
      const std::vector<std::size_t> sets = multiplied_out(family.choices);
      found.insert(found.end(), sets.begin(), sets.end());
      wide_count += sets.size() > 2 ? 1 : 0;
    }
    std::ranges::sort(found);
    return disagreement("", fmt::to_string(found),
                        fmt::to_string(minimal_sets_of(encoding.clauses)));
  });
  INFO(fault);
  CHECK(fault.empty());
  CHECK(50 * wide_count > trial_count);
}

TEST_CASE("a search that may give up lists what it has found, and says what is unsettled") {
  // The second way would put thirteen pigeons into twelve holes, which takes long to rule out.
  TestTheory theory(R"(
      :- abducible a/1.
      :- per_observation in/2.
      q :- a(1).
      q :- a(2), a(3), foreach(between(1, 13, Pigeon), housed(Pigeon)).
      housed(Pigeon) :- between(1, 12, Hole), in(Pigeon, Hole).
      in(_, Hole), in(_, Hole) ==> fail.)");
  const abduction::Answer answer = theory.abduce(
      "q", {.goal = {}, .selection = {.limit = 20}, .giving_up = abduction::GivingUp::AfterFirst});
  CHECK(theory.shown(answer) == "{a(1)}");
  CHECK(answer.ending == abduction::Ending::Limited);
  CHECK(answer.unsettled_size.value_or(3) <= 2);
}

TEST_CASE("a family that is too large to list is counted at once, or cut at the limit") {
  TestTheory theory(R"(
      :- abducible a/2.
      q :- foreach(between(1, 30, N), some(N)).
      some(N) :- between(1, 10, M), a(N, M).)");
  const abduction::Answer whole = theory.abduce("q", {.goal = {}, .keeps_families = true});
  REQUIRE(whole.explanations.size() == 1);
  CHECK(std::ranges::count(whole.explanations[0].choices, 10U, &std::vector<std::size_t>::size) ==
        30);
  const abduction::Answer cut = theory.abduce("q", {.goal = {}, .selection = {.limit = 25}});
  CHECK(cut.explanations.size() == 25);
  CHECK(cut.ending == abduction::Ending::Limited);
}

}  // namespace
}  // namespace culprit::test
