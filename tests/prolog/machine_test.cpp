#include <catch2/catch.hpp>
#include <thread>

#include "prolog/machine/attributes.hpp"
#include "prolog/machine/query.hpp"
#include "tests/support/program.hpp"

namespace culprit::test {
namespace {

using prolog::Args;
using prolog::Engine;
using prolog::Term;

TEST_CASE("loops run in constant memory") {
  Program program(little_memory);
  program.load(R"(
    count(0) :- !.
    count(N) :- M is N - 1, count(M).
    churn(N) :- ( N =:= 0 -> true ; length(L, 20), L = [_|_], M is N - 1, churn(M) ).
    caught(0) :- !.
    caught(N) :- catch(true, _, true), M is N - 1, caught(M).
    update(0, _) :- !.
    update(N, T) :- setarg(1, T, f(N)), M is N - 1, update(M, T).
  )");
  CHECK(program.run("count(3000000)").empty());
  CHECK(program.run("churn(300000)").empty());
  CHECK(program.run("caught(1000000)").empty());
  CHECK(program.run("T = t(0), ( update(1000000, T), write(T), fail ; write(T) )") ==
        "t(f(1))t(0)");
}

TEST_CASE("running out of memory can be caught, again and again") {
  Program program(little_memory);
  program.load(R"(
    deep(N) :- M is N + 1, deep(M), true(N).
    long(L) :- long([x|L]), true(L).
    wide :- ( wide ; true ).
    true(_).
  )");
  for (const char* goal :
       {"deep(0)", "long([])", "wide", "findall(X, between(1, inf, X), _)", "deep(0)"}) {
    CHECK(program.run(std::string("catch(") + goal + ", error(E, _), write(E))") ==
          "resource_error(memory)");
  }
}

TEST_CASE("deep terms never use the C++ stack") {
  Program program;
  program.load("nest(0, T, T) :- !.\nnest(N, S, T) :- M is N - 1, nest(M, S + 1, T).");
  CHECK(program.run(
            "nest(500000, 0, A), duplicate_term(A, B), A == B, A = B, compare(O, A, B), X is A,"
            "garbage_collect, assertz(kept(A)), kept(C), term_to_atom(C, Text), term_to_atom(D, "
            "Text),"
            "D =@= A, ground(D), write(O-X)") == "(=)-500000");
}

TEST_CASE("cyclic terms never hang") {
  Program program(restless_collector);
  CHECK(program
            .run("X = f(X, X, V), Y = f(Y, Y, V), X = Y, X == Y, compare(=, X, Y), copy_term(X, Z),"
                 "garbage_collect, Z =@= X, \\+ ground(Z), cyclic_term(Z), term_variables(Z, [_])")
            .empty());
  CHECK(program.run("L = [a|L], \\+ is_list(L), write(L)") == "[a,a,a,a,a,a,a,a,a|...]");
  CHECK(program.run("X = X + 1, catch(_ is X, error(type_error(T, _), _), write(T))") ==
        "expression");
}

TEST_CASE("a stop request ends any loop, and cannot be caught") {
  for (const char* goal :
       {"spin", "repeat, fail", "between(1, inf, _), fail", "catch(spin, _, true)"}) {
    std::stop_source stop;
    Program program({.stop = stop.get_token()});
    program.load("spin :- spin.");
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
      stop.request_stop();
    });
    CHECK_THROWS_AS(program.run(goal), Interrupted);
  }
}

TEST_CASE("engines on two threads share nothing") {
  std::array<std::string, 2> sums;
  const auto work = [&](std::size_t number) {
    Program program;
    program.load("step(" + std::to_string(number + 1) + ").");
    sums[number] = program.run(
        "step(S), forall(between(1, 20000, _), assertz(seen(S))),"
        "aggregate_all(sum(X), seen(X), Sum), write(Sum)");
  };
  {
    const std::jthread first(work, 0);
    const std::jthread second(work, 1);
  }
  CHECK(sums == std::array<std::string, 2>{"20000", "40000"});
}

TEST_CASE("terms that C++ holds survive the queries that it runs") {
  Program program(restless_collector);
  Engine& engine = program.engine();
  const Term goal =
      engine.parse("numlist(1, 50, L), member(X, L), garbage_collect, X mod 20 =:= 0");
  std::vector<std::int64_t> found;
  for (prolog::Query query(engine, goal); query.next();) {
    found.push_back(goal.arg(1).arg(0).arg(0).small());
  }
  CHECK(found == std::vector<std::int64_t>{20, 40});
  CHECK(goal.arg(0).arg(2).is_variable());
}

/// Keeps a backtrackable log of the values that watched variables get.
class Watcher : public prolog::Extension {
 public:
  explicit Watcher(Engine& engine) : engine_(engine), log_(engine.atom("[]")) {
    engine.define("watch", 1, [this](Engine& e, Args args) {
      prolog::put_attribute(args[0], attribute_name(), e.atom("watched"), e.heap(), e.trail());
      return true;
    });
    engine.define("log", 1, [this](Engine& e, Args args) { return e.unify(args[0], log_); });
  }
  bool take_clause(Term clause, prolog::Module& /*module*/) override { return clause.is_small(); }
  void wake(Term /*attribute*/, Term value, std::vector<Term>& goals) override {
    engine_.trail().assign_root(log_, engine_.heap().cons(value, log_));
    goals.push_back(engine_.compound("write", {value}));
  }

 private:
  Engine& engine_;
  Term log_;
};

TEST_CASE("an extension takes clauses, wakes, and keeps state that backtracks and is collected") {
  Program program(restless_collector);
  program.engine().install<Watcher>();
  CHECK(program.load("42.").empty());
  CHECK(program.run("watch(X), watch(Y), X = f(1), ( Y = 2, fail ; Y = 3 ), garbage_collect, "
                    "log(L), write(L)") == "f(1)23[3,f(1)]");
}

}  // namespace
}  // namespace culprit::test
