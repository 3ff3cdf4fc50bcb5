#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

std::string variable() { return one_of({"_A", "_B", "_C", "_D", "_E", "_O", "_"}); }

std::string term(std::size_t depth) {
  switch (below(depth == 0 ? 6 : 9)) {
    case 4:
      return one_of({"0", "1", "2"});
    case 5:
      return one_of({"a", "[]", "1.5", "\"s\"", "100000000000000000000"});
    case 6:
      return "f(" + term(depth - 1) + ")";
    case 7:
      return fmt::format("g({}, {})", term(depth - 1), term(depth - 1));
    case 8:
      return fmt::format("[{}|{}]", term(depth - 1), term(depth - 1));
    default:
      return variable();
  }
}

std::string expression() {
  return fmt::format("{} {} {}", one_in(2) ? variable() : "7",
                     one_of({"+", "-", "*", "mod", "//", ">>", "/\\"}),
                     one_of({"1", "2", "(1 - 4)", "1152921504606846975"}));
}

/// Predicate `pN` has arity N + 1, and calls only those after it.
constexpr std::size_t predicate_count = 4;

std::string call_of(std::size_t predicate) {
  std::string call = fmt::format("p{}({}", predicate, term(1));
  for (std::size_t place = 0; place < predicate; ++place) {
    call += ", " + term(1);
  }
  return call + ")";
}

std::string goal(std::size_t depth, std::size_t owner) {
  const auto inner = [&] { return goal(depth - 1, owner); };
  switch (below(depth == 0 ? 11 : 23)) {
    case 0:
      return one_of({"true", "!", "!", "fail"});
    case 1:
    case 2:
      return term(1) + " = " + term(2);
    case 3:
      return fmt::format(
          "{}({})", one_of({"var", "nonvar", "atomic", "compound", "integer", "atom"}), variable());
    case 4:
      return fmt::format("{} {} {}", variable(), one_of({"==", "\\==", "\\="}), term(1));
    case 5: {
      const std::string sum = expression();
      return fmt::format("(all_integers({}) -> {} {} ; true)", sum,
                         one_in(2) ? variable() + " is" : "3 <", sum);
    }
    case 6:
      return fmt::format("member({}, [{}, {}])", variable(), term(0), term(1));
    case 7:
      return fmt::format("dif({}, {})", variable(), term(0));
    case 8:
      return one_in(2) ? fmt::format("{} is {}", variable(), one_of({"1 + 1", "0"}))
                       : fmt::format("(compare({}, a, {}) -> true ; true)",
                                     one_of({"_", "_O", "<"}), term(1));
    case 9:
    case 10:
      return owner + 1 < predicate_count ? call_of(between(owner + 1, predicate_count - 1))
                                         : "garbage_collect";
    case 11:
    case 12:
      return fmt::format("({} ; {})", "(true, " + inner() + ")", inner());
    case 13:
    case 14:
    case 15:
      return fmt::format("({} {} {} ; {})", inner(), one_of({"->", "->", "*->"}), inner(), inner());
    case 17:
    case 18:  // A condition that needs no choice point, unless it wakes goals.
      return fmt::format("({}{} = {} {} {} ; {})", one_in(3) ? "nonvar(" + variable() + "), " : "",
                         variable(), term(2), one_in(4) ? "*->" : "->", inner(), inner());
    case 19:
      return fmt::format("(freeze({}, member({}, [0, 1])), {})", variable(), variable(), inner());
    case 16:
      return "\\+ (" + inner() + ")";
    default:
      return fmt::format("({}, {})", inner(), inner());
  }
}

std::string random_program() {
  std::string text = "all_integers(E) :- arg(1, E, X), integer(X), \\+ E = _ >> (_ - _).\n";
  for (std::size_t predicate = 0; predicate < predicate_count; ++predicate) {
    text += fmt::format(":- dynamic p{}/{}.\n", predicate, predicate + 1);
    for (std::size_t clauses = between(1, 3); clauses > 0; --clauses) {
      text += fmt::format("{} :- {}, {}.\n", call_of(predicate), goal(below(4), predicate),
                          goal(below(3), predicate));
    }
  }
  return text;
}

std::string repeated(std::string_view pattern, std::size_t count) {
  std::string text;
  for (std::size_t number = 0; number < count; ++number) {
    text += fmt::format(fmt::runtime(pattern), number, number + 1);
  }
  return text;
}

TEST_CASE("compiled clauses answer as interpreted ones do, whenever garbage is collected") {
  const std::string fault = find_counterexample(1500, [] {
    const std::string text = random_program();
    const std::string query = call_of(below(2));
    Program program(restless_collector);
    program.load_file("tests/prolog/interpreter.pl");
    program.load(text);
    program.run(one_in(5) ? "set_prolog_flag(occurs_check, true)" : "true");
    const auto answers = [&](const std::string& wrapper) {
      return program.all("Q",
                         fmt::format("Q = {}, limit(40, {}(Q)), acyclic_term(Q)", query, wrapper));
    };
    return disagreement(text + "?- " + query, answers("call"), answers("interpret"));
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("compiled arithmetic gives what the evaluator gives") {
  const auto number = [] {
    return one_of({"0", "3", "-7", "0.5", "-0.0", "1.0e308", "1.0Inf", "1r3", "a", "(1 + 1)",
                   "1152921504606846975", "-1152921504606846976", "100000000000000000000"});
  };
  Program program;
  const std::string fault = find_counterexample(1500, [&] {
    const std::string second = one_in(2) ? "Y" : number();
    const std::string goal =
        one_in(3)
            ? fmt::format("( X {} {} -> Z = yes ; Z = no )", one_of({"<", "=<", "=:="}), second)
        : one_in(4) ? "Z is abs(X)"
                    : fmt::format("Z is X {} {}", one_of({"+", "-", "*", "/", "xor"}), second);
    const std::string given = fmt::format("X = {}, Y = {}, ", number(), number());
    program.run("retractall(p(_, _, _)), assertz((p(X, Y, Z) :- " + goal + "))");
    return disagreement(given + goal, program.run(given + "p(X, Y, Z), print(Z)"),
                        program.run(given + goal + ", print(Z)"));
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("a clause may keep more variables across calls than one map holds") {
  Program program(restless_collector);
  program.load("make(N, f(N)) :- garbage_collect.\nwide(Sum) :- " +
               repeated("make({0}, X{0}), ", 100) +
               "( member(Y, [1, 2]), garbage_collect ; Y = 3 ), " +
               repeated("X{0} = f(N{0}), ", 100) + "Sum is " + repeated("N{0} + ", 100) + "Y.");
  CHECK(program.all("S", "wide(S)") == "[4951,4952,4953]");
}

TEST_CASE("terms and control of any size compile") {
  Program program;
  program.load("chain(X0, X20000) :- " + repeated("X{1} = s(X{0}), ", 2000) + "X20000 = X2000.");
  CHECK(program.run("chain(z, T), T = s(s(_))").empty());
  program.load("long(A, B, [A, " + repeated("f({0}, _), ", 50000) + "B]).");
  CHECK(program.run("long(1, 2, L), length(L, N), L = [F|_], last(L, E), write(N-F-E)") ==
        "50002-1-2");
  program.load("pick(X, Y) :- " + repeated("X =:= {0} -> Y = {1}, ! ; ", 3000) +
               "Y = none.\npick(_, other).");
  CHECK(program.all("Y", "pick(2999, Y)") == "[3000]");
  CHECK(program.all("Y", "pick(-1, Y)") == "[none,other]");
}

TEST_CASE("woken goals run before the next cut or test of the same clause") {
  Program program;
  program.load(R"(
    first(a, one) :- !.
    first(_, two).
    sets:attr_unify_hook(Other, _) :- Other = 5.
    sum(X, Y, Z) :- X = 1, Z is Y + 1.
  )");
  CHECK(program.all("W", "dif(X, a), first(X, W)") == "[two]");
  CHECK(program.all("Z", "put_attr(X, sets, Y), sum(X, Y, Z)") == "[6]");
}

}  // namespace
}  // namespace culprit::test
