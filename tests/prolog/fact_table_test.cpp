#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "prolog/database/database.hpp"
#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

std::string ground_argument(bool is_constant) {
  return is_constant || !one_in(3) ? one_of({"a", "b", "1", "2", "3", "-1", "[]"})
                                   : one_of({"f(1)", "f(2)", "f(f(1))", "g(1, a)", "g(1, b)", "[a]",
                                             "[b]", "2.5", "\"s\""});
}

std::string pattern() {
  const auto argument = [] {
    return below(3) > 0
               ? one_of({"_", "_", "_", "Same", "f(_)", "g(_, a)", "g(1, _)", "f(f(_))", "[_|_]"})
               : ground_argument(false);
  };
  const std::string first = argument();
  const std::string second = argument();
  return fmt::format("p({}, {}, {})", first, second, argument());
}

std::string change(bool are_constants) {
  std::vector<std::string> args;
  for (std::size_t place = 0; place < 3; ++place) {
    args.push_back(ground_argument(are_constants));
  }
  if (one_in(40)) {  // None of these can be done to rows.
    return one_of({"asserta(p(a, b, 1))", "assertz(p(_, 1, 1))", "assertz((p(a, a, a) :- fail))"});
  }
  return one_in(8) ? fmt::format("ignore({}({}))", one_of({"retract", "retractall"}), pattern())
                   : fmt::format("assertz(p({}))", fmt::join(args, ", "));
}

const prolog::Predicate& predicate_in(Program& program, std::uint32_t arity) {
  return *program.engine().database().user().find({program.engine().atom("p"), arity});
}

TEST_CASE("rows answer as clauses do, also while they change") {
  std::size_t still_rows = 0;
  const std::string fault = find_counterexample(200, [&] {
    const bool are_constants = one_in(2);
    std::vector<std::string> steps;
    for (std::size_t count = between(10, 60); count > 0; --count) {
      if (!one_in(4)) {
        steps.push_back("\\+ \\+ " + change(are_constants));
        continue;
      }
      const std::string asked = pattern();
      const std::string way = one_of({"G", "G", "clause(G, true)", "retract(G)"});
      steps.push_back(fmt::format("\\+ \\+ (G = {}, forall(limit(9, {}), (show(G), {})))", asked,
                                  way, one_in(3) ? change(are_constants) : "true"));
    }
    const std::string goal = fmt::format(
        "{}, forall(p(A, B, C), show(A-B-C)), "
        "predicate_property(p(_, _, _), number_of_clauses(N)), show(N)",
        fmt::join(steps, ", "));
    const std::string text =
        ":- dynamic p/3.\nshow(T) :- \\+ \\+ (numbervars(T, 0, _), print(T)).\n";
    Program rows(restless_collector);
    rows.load(text);
    Program clauses;
    clauses.load(text + "p(_, _, _).\n:- retractall(p(_, _, _)).");
    const std::string found = rows.run(goal);
    still_rows += predicate_in(rows, 3).rows() != nullptr ? 1 : 0;
    return disagreement(goal, found, clauses.run(goal)) + (found.ends_with('>') ? found : "");
  });
  INFO(fault);
  CHECK(fault.empty());
  CHECK(still_rows > 30);
}

TEST_CASE("an index on closely numbered keys finds what a scan finds, also outside their range") {
  const std::string fault = find_counterexample(60, [] {
    const std::string prefix = one_of({"", "k"});
    const auto facts = [&](std::size_t least, std::size_t most) {
      std::string goals;
      for (std::size_t count = between(20, 30); count > 0; --count) {
        const std::string key = one_in(10) ? one_of({"other", "3", "f(1)"})
                                           : prefix + std::to_string(between(least, most));
        goals += fmt::format("assertz(p({}, {})), ", key, count);
      }
      return goals + "forall((p(K, _) ; between(-2, 32, K)), same(K))";
    };
    const std::string first = facts(10, 20);
    const std::string goal = first + ", " + facts(0, 30);
    Program program;
    program.load("same(K) :- findall(V, p(K, V), Vs), findall(V, (p(J, V), J == K), Vs).");
    return disagreement(goal, program.run(goal), "");
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("a retract that is under way goes on after its rows have become clauses") {
  Program program;
  program.load(":- dynamic p/1.\np(1).\np(2).\np(2).\np(3).\n");
  CHECK(program.all("X", "retract(p(X)), ( X == 1 -> asserta(p(2)), retract(p(3)) ; true )") ==
        "[1,2,2]");
  CHECK(program.all("X", "p(X)") == "[2]");
}

TEST_CASE("a queue of facts does not stay in rows, which are never freed") {
  Program program;
  program.load(":- dynamic p/1.\n");
  CHECK(program.run("forall(between(1, 2000, I), assertz(p(I)))").empty());
  CHECK(predicate_in(program, 1).rows() != nullptr);
  CHECK(program.run("forall(between(1, 500, I), (once(retract(p(J))), I == J))").empty());
  CHECK(predicate_in(program, 1).rows() == nullptr);
  CHECK(predicate_in(program, 1).clause_count() == 1500);
}

TEST_CASE("binding a variable to a row wakes its goals") {
  Program program;
  program.load("p(1, a).\np(2, b).\np(3, f(c)).\n");
  CHECK(program.all("Y", "freeze(X, X > 1), p(X, Y)") == "[b,f(c)]");
}

TEST_CASE("plain facts load as the reader reads them") {
  const std::string fault = find_counterexample(200, [] {
    const auto argument = [] {
      return below(4) > 0 ? one_of({"1", "-20", "007", "ab_C1", "'A b'", "''", "dynamic", "'é'"})
                          : one_of({"1.5",
                                    "1_000",
                                    "0x1F",
                                    "0'a",
                                    "- 1",
                                    "-",
                                    "-a",
                                    "é",
                                    "aé",
                                    "X",
                                    "'it''s'",
                                    "'a\\nb'",
                                    "'open",
                                    "f(1)",
                                    "1 + 2",
                                    "a ",
                                    "1,2",
                                    "",
                                    "999999999999999999",
                                    "-9999999999999999999",
                                    "\"s\"",
                                    "[]"});
    };
    std::string plain;
    std::string quoted;  // Only the reader takes a name in quotes.
    for (std::size_t count = 0; count < 12; ++count) {
      const std::string first = argument();
      const std::string comma = one_of({", ", ",", ",  ", ", ", ",\n"});
      const std::string second = argument();
      const std::string end =
          below(4) > 0 ? ").\n" : one_of({"). ", ").\n\n", "). % c\n", ") .\n", ") :- 1 < 2.\n"});
      const bool is_open = first == "'open" || second == "'open";
      const std::string rest = fmt::format("({}{}{}{}{}", first, comma, second,
                                           is_open && first != second ? "\n'" : "", end);
      plain += "p" + rest;
      quoted += "'p'" + rest;
    }
    const std::string last = one_of({"", "p(1, 2).", "p(1, 2", "pq(1, 2).\n"});
    const auto outcome = [&](const std::string& text) {
      Program program;
      const std::string messages = program.load(":- dynamic p/2.\n" + text + last);
      return std::to_string(std::ranges::count(messages, '\n')) +
             program.all("Line-A-B", "'$clause_at'(p(A, B), _, _:Line), numbervars(A-B, 0, _)");
    };
    return disagreement(plain + last, outcome(plain), outcome(quoted));
  });
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
