#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

/// `t0` and `t1` may call each other. `t2` and `t3` may too, and may also negate the first two.
std::string random_datalog() {
  std::string text = ":- table t0/2, t1/2, t2/2, t3/2.\n:- dynamic e/2.\nt0(9, 9).\n";
  for (std::size_t head = 0; head < 4; ++head) {
    const auto relation = [&] {
      return one_in(3) ? "e" : fmt::format("t{}", below(head < 2 ? 2 : 4));
    };
    for (std::size_t count = between(1, 3); count > 0; --count) {
      const std::string first = relation();
      std::string body = one_in(3)
                             ? first + "(Y, X)"
                             : fmt::format("{}(X, Z), call(({}(Z, Y), true))", first, relation());
      body += head >= 2 && one_in(2) ? fmt::format(", \\+ t{}(Y, X)", below(2)) : "";
      text += fmt::format("t{}(X, Y) :- {}.\n", head, body);
    }
  }
  for (std::size_t count = between(1, 7); count > 0; --count) {
    const std::size_t from = below(5);
    text += fmt::format("e({}, {}).\n", from, below(5));
  }
  return text;
}

TEST_CASE("tables give what applying the rules to a fixpoint gives") {
  const std::string bottom_up = R"(
    :- dynamic known/1.
    holds((A, B)) :- !, holds(A), holds(B).
    holds(call(A)) :- !, holds(A).
    holds(\+ A) :- !, \+ known(A).
    holds(A) :- ( memberchk(A, [true, e(_, _)]) -> call(A) ; known(A) ).
    saturate(Heads) :-
        (   member(Head, Heads), clause(Head, Body), holds(Body), \+ known(Head), assertz(known(Head)), fail
        ;   \+ \+ ( member(Head, Heads), clause(Head, Body), holds(Body), \+ known(Head) ) -> saturate(Heads)
        ;   true
        ).
  )";
  const std::string fault = find_counterexample(300, [&] {
    const std::string text = random_datalog();
    Program program(restless_collector);
    std::string faults = program.load(text + bottom_up);
    faults += program.run("saturate([t0(_, _), t1(_, _)]), saturate([t2(_, _), t3(_, _)])");
    for (std::size_t query = 0; query < 3; ++query) {
      const std::size_t relation = below(4);
      const std::string goal =
          fmt::format("t{}({})", relation, one_of({"X, Y", "1, Y", "X, 2", "X, X", "0, 1"}));
      const auto sorted = [&](const std::string& call) {
        return program.run(fmt::format(
            "findall(X-Y, {}, L), term_variables(L, Vs), maplist(=(v), Vs), msort(L, S), print(S)",
            call));
      };
      faults += disagreement(text + goal, sorted(goal), sorted("known(" + goal + ")"));
    }
    return faults;
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("negation that is not stratified is an error, and not a wrong answer") {
  Program program;
  program.load(
      ":- table win/1, all/1.\nwin(X) :- member(X-Y, [a-b, b-a]), \\+ win(Y).\nall(L) :- "
      "findall(X, all(X), L).");
  CHECK(program.run("win(a)") == "<not_stratified(win/1)>");
  CHECK(program.run("all(_)") == "<not_stratified(all/1)>");
}

TEST_CASE("a table that an exception cut short is filled afresh") {
  Program program;
  program.load(
      ":- table n/1.\n:- dynamic broken/0.\nbroken.\nn(0).\nn(X) :- n(Y), Y < 3, ( Y = 1, broken "
      "-> throw(up) ; X is Y + 1 ).");
  CHECK(program.run("n(_)") == "<up>");
  CHECK(program.all("X", "retract(broken), n(X)") == "[0,1,2,3]");
}

TEST_CASE("tables can be abolished, even while their answers are read, and are bounded by memory") {
  Program program(little_memory);
  program.load(
      ":- table t/1, endless/1.\n:- dynamic d/1.\nd(1). d(2).\nt(X) :- "
      "d(X).\nendless(0).\nendless(N) :- endless(M), N is M + 1.");
  CHECK(program.all("X", "t(X), assertz(d(3)), abolish_all_tables") == "[1,2]");
  CHECK(program.all("X", "t(X)") == "[1,2,3]");
  CHECK(program.run("endless(_)") == "<resource_error(memory)>");
}

}  // namespace
}  // namespace culprit::test
