#include "prolog/database/database.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

std::string key() {
  return one_in(12) ? "_"
                    : one_of({"a", "b", "c", "1", "2", "[]", "[x]", "f(1)", "f(2)", "g(1)", "2.5",
                              "\"s\""});
}

TEST_CASE("indexes find what a scan of a list finds, through adds and removals") {
  const std::string fault = find_counterexample(200, [] {
    const auto fact = [](std::size_t open) {
      std::vector<std::string> args;
      for (std::size_t place = 0; place < 6; ++place) {
        args.push_back(below(6) < open ? "_" : key());
      }
      return fmt::format("p({})", fmt::join(args, ", "));
    };
    std::vector<std::string> steps;
    for (std::size_t count = between(20, 80); count > 0; --count) {
      const std::string verb = one_of({"back", "back", "back", "front", "ask", "ask", "drop"});
      steps.push_back(fmt::format("{}({})", verb, fact(verb == "ask" || verb == "drop" ? 5 : 0)));
    }
    Program program;
    program.load(R"(
      :- dynamic p/6.
      step(back(F), L, M) :- assertz(F), append(L, [F], M).
      step(front(F), L, [F|L]) :- asserta(F).
      step(ask(F), L, L) :- findall(F, F, Fast), findall(F, member(F, L), Slow), Fast =@= Slow.
      step(drop(F), L, M) :- forall(retract(F), true), delete(L, F, M).
    )");
    const std::string goal = fmt::format("foldl(step, [{}], [], _)", fmt::join(steps, ", "));
    return disagreement(goal, program.run(goal), "");
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE(
    "a call sees the clauses of the time when it began, however many are reclaimed meanwhile") {
  Program program;
  program.load(
      ":- dynamic n/1, junk/1.\nlitter :- forall(between(1, 1000, I), (assertz(junk(I)), "
      "retract(junk(I)))).");
  CHECK(program.all("X",
                    "forall(between(1, 3, I), assertz(n(I))), n(X), retractall(n(_)), "
                    "assertz(n(9)), litter") == "[1,2,3]");
  CHECK(program.all("X", "n(X)") == "[9]");
  CHECK(
      program.run("assertz((self :- retract((self :- _)), litter, litter, write(still))), self") ==
      "still");
}

TEST_CASE("a static predicate's switch finds what a scan of its clauses finds") {
  const std::string fault = find_counterexample(300, [] {
    const bool is_keyed_first = !one_in(3);
    std::string text;
    for (std::size_t number = between(1, 14); number > 0; --number) {
      const std::string first = is_keyed_first ? key() : "_";
      text += fmt::format("p({}, {}, {}).\n", first, one_in(2) ? key() : "_",
                          one_in(2) ? "_" : std::to_string(number));
    }
    Program program;
    program.load(text);
    std::string faults;
    for (std::size_t query = 0; query < 6; ++query) {
      const std::string first = one_in(4) ? "_" : key();
      const std::string goal = fmt::format("G = p({}, {}, _), ", first, one_in(2) ? "_" : key());
      faults += disagreement(text + goal, program.all("G", goal + "call(G)"),
                             program.all("G", goal + "H = p(_, _, _), clause(H, _), H = G"));
    }
    return faults;
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("erased clauses are reclaimed") {
  Program program;
  program.load(":- dynamic counter/1.\ncounter(0).");
  CHECK(program
            .run("forall(between(1, 50000, _), (retract(counter(N)), M is N + 1, "
                 "assertz(counter(M))))")
            .empty());
  const prolog::Predicate* counter =
      program.engine().database().user().find({program.engine().atom("counter"), 1});
  CHECK(counter->clause_count() == 1);
  CHECK(counter->erased_count() < 1000);
}

TEST_CASE("a call that only one clause can match leaves no choice point") {
  Program program(little_memory);
  program.load(R"(
    walk(_, []).
    walk(X, [_|T]) :- walk(X, T).
    colour(red, 1). colour(green, 2). colour(blue, 3).
    loop(0) :- !.
    loop(N) :- walk(_, [a, b]), colour(red, _), colour(_, 2), big(_, 7), M is N - 1, loop(M).
    :- forall(between(1, 100, I), assertz(big(x, I))).
  )");
  CHECK(program.run("loop(300000)").empty());
}

}  // namespace
}  // namespace culprit::test
