#include <catch2/catch.hpp>

#include "theories.hpp"

namespace culprit::test {
namespace {

using abduction::Method;
using Catch::Contains;

TEST_CASE("both engines take lists, arithmetic, closures, guards and priors") {
  TestTheory theory(R"(
    :- abducible has/1.
    causes(flu, fever). causes(flu, cough). causes(cold, cough). causes(heat, fever). causes(curse, _).
    explained(Sign) :- causes(Illness, Sign), has(Illness).
    all(Signs) :- length(Signs, N), ( N > 1 -> maplist(explained, Signs) ; Signs = [S], call(explained, S) ).
    has(A), has(B) ==> A == heat, B == flu | fail.
    abducible_prior(has(Illness), P) :- member(Illness-P, [curse-0, flu-0.01, _-0.2]).
  )");
  for (const Method method : {Method::Compiled, Method::Search}) {
    CHECK(theory.explain("all([fever, cough])", method) == "{has(cold) has(heat)} {has(flu)}");
    CHECK(theory.explain("all([itch])", method).empty());
  }
}

TEST_CASE("only what holds for all observations is minimised") {
  TestTheory theory(R"(
    :- abducible broken/1.
    :- per_observation weather/1.
    :- observable late/1.
    explained :- foreach(member(Line, [north, south]), runs(Line)).
    runs(Line) :- \+ late(Line).
    runs(Line) :- late(Line), ( broken(Line) ; weather(snow) ).
    weather(snow) ==> late(north), late(south).
  )");
  for (const Method method : {Method::Compiled, Method::Search}) {
    CHECK(theory.explain("explained", method, "[[late(north), late(south)], []]") == "{}");
    CHECK(theory.explain("explained", method, "[[late(north), late(south)], [late(south)]]") ==
          "{broken(south)}");
  }
}

TEST_CASE("foreach ranges over what is observed or assumed") {
  TestTheory theory(R"(
    :- abducible broken/1.
    :- observable seen/2.
    report(Part, State) :- seen(Part, State).
    fits(Part, dead) :- broken(Part).
    fits(Part, live) :- \+ broken(Part).
    explained :- foreach(report(Part, State), fits(Part, State)).
    spreads :- broken(1), foreach((member(N, [1, 2, 3]), broken(N), N < 3, M is N + 1), broken(M)).
    alike :- foreach(seen(Part, _), fits(Part, _)).
  )");
  const std::string seen = "[[seen(a, dead), seen(b, live)], [seen(c, dead)]]";
  CHECK(theory.explain("explained", Method::Compiled, seen) == "{broken(a) broken(c)}");
  CHECK(theory.explain("explained, broken(b)", Method::Compiled, seen).empty());
  CHECK(theory.explain("spreads", Method::Compiled) == "{broken(1) broken(2) broken(3)}");
  CHECK_THROWS_WITH(theory.explain("alike", Method::Compiled, seen), Contains("foreach/2"));
}

TEST_CASE("left recursion ends, and a circle supports nothing, in any observation") {
  TestTheory theory(R"(
    :- abducible cut/2.
    :- observable dark/1, lit/1.
    link(0, 1). link(1, 2). link(2, 1). link(2, 3). link(0, 3).
    reach(0).
    reach(B) :- reach(A), link(A, B), \+ cut(A, B).
    dark(N) ==> \+ reach(N).
    lit(N) ==> reach(N).
  )");
  CHECK(theory.explain("true", Method::Compiled, "[[dark(3)], [lit(2)]]") == "{cut(0,3) cut(2,3)}");
  CHECK(theory.explain("cut(0, 1), reach(2)", Method::Compiled).empty());
}

TEST_CASE("an engine refuses what it cannot do, with the predicate and the line") {
  const auto refusal = [](const std::string& clauses, Method method) -> std::string {
    try {
      return TestTheory(":- abducible a/1.\n" + clauses).explain("q", method);
    } catch (const abduction::Unsupported& error) {
      return error.what();
    }
  };
  CHECK_THAT(refusal("q :- \\+ r.\nr :- a(1).", Method::Search),
             Contains("test.pl:2") && Contains("a/1"));
  CHECK_THAT(refusal("q.\nic_violated :- a(1).", Method::Search),
             Contains("test.pl:3") && Contains("a/1"));
  CHECK_THAT(refusal("q :- a(_).", Method::Compiled),
             Contains("test.pl:2") && Contains("unbound") && Contains("a/1"));
  CHECK_THAT(refusal("q :- limit(1, a(1)).", Method::Compiled),
             Contains("test.pl:2") && Contains("limit/2"));
  CHECK_THAT(
      refusal("q :- findall(X, (between(1, 17, X), a(X)), L), nth0(3, L, 9).", Method::Compiled),
      Contains("test.pl:2") && Contains("17 items"));
  CHECK_THAT(refusal("r(1) :- a(1).\nr(Y) :- r(X), Y is 3 - X.\nq :- once(r(X)), X > 1.",
                     Method::Compiled),
             Contains("test.pl:3") && Contains("first answer of r/1"));
  CHECK_THAT(refusal("q :- G = a(1), catch(findall(x, G, _), _, true).", Method::Compiled),
             Contains("test.pl:2"));
  CHECK_THAT(refusal("q :- assertz((r :- a(1))), r.", Method::Compiled), Contains("a/1"));
  CHECK_THAT(refusal("q :- a(1), \\+ r.\nr :- \\+ q.", Method::Compiled),
             Contains("not stratified"));
  CHECK_THAT(refusal(":- chr_constraint c/0.\nq :- c, a(1).", Method::Compiled),
             Contains("test.pl:3") && Contains("c/0"));
}

TEST_CASE("each engine gives the right explanations, or refuses") {
  const auto outcome = [](const std::string& clauses, Method method) -> std::string {
    try {
      return TestTheory(":- abducible a/1, b/0.\n" + clauses).explain("q", method);
    } catch (const abduction::Unsupported&) {
      return "refused";
    }
  };
  for (const auto& [clauses, by_search, compiled] : std::vector<std::array<std::string, 3>>{
           {":- table q/0. q :- b.", "refused", "{b}"},
           {"q :- dif(X, 1), r(X). r(X) :- member(X, [1, 2]), !, a(X).", "{a(2)}", "{a(2)}"},
           {"handler(bob). option(mode, x). q :- handler(X), option(_, _), a(X).", "{a(bob)}",
            "{a(bob)}"},
           {"to(1, x). to(1, y). a(X), b ==> to(X, Z) | a(Z). q :- a(1), b.", "{b a(1) a(x)}",
            "{b a(1) a(x)}"},
           {"q :- b, find_chr_constraint(b).", "{b}", "refused"},
           {"ic_violated :- find_chr_constraint(b). q :- b.", "refused", "refused"},
           {"not(G) :- call(G), !, fail. not(_). q :- b, not(a(1)).", "refused", "{b}"},
           {"not(G) :- call(G), !, fail. not(_). q :- b, not(1 = 2).", "{b}", "{b}"},
           {"q :- b, !, fail. q.", "refused", "{}"},
           {"q :- \\+ apply(a, [1]).", "refused", "refused"},
           {"w(1, -5). q :- aggregate_all(sum(W), (a(X), w(X, W)), S), S < 0.", "refused",
            "{a(1)}"},
           {"w(1, 5). q :- a(1), aggregate_all(sum(W), (a(X), w(X, W)), S), S < 9.", "refused",
            "{a(1)}"},
           {"q :- r(_). r(X) :- aggregate_all(count, (member(X, [1, 2]), a(X)), N), X = 1, N >= 2.",
            "refused", "{a(1) a(2)}"},
           {"q :- b_setval(v, 1), r, b_getval(v, 2). r :- b, b_setval(v, 2).", "{b}", "refused"},
           {"q :- r, -(gift). r :- b, +(gift).", "{b}", "refused"},
           {"q :- r(1, _), b. r(X, X) :- a(X). r(X, Y) :- dif(X, Y), X < 2, r(2, Y).",
            "{b a(1)} {b a(2)}", "{b a(1)} {b a(2)}"},
           {"h(X) :- b_setval(v, X), b_getval(v, X). q :- h(1), b, \\+ a(1).", "refused", "{b}"},
           {"q :- b, findall(C, find_chr_constraint(C), _).", "{b}", "{b}"},
           {"no(P) :- call(P, x), !, fail. no(_). u :- b, !, fail. q :- no(integer), b.", "{b}",
            "{b}"},
           {":- table t/1. t(P) :- call(P). q :- t(true), b.", "{b}", "{b}"},
           {"j(1, 2, 5). q :- a(1). ic_violated :-"
            " aggregate_all(sum(D), (a(J), j(J, S, E), D is E - S), T), T > 3.",
            "refused", "{a(1)}"},
           {"q :- phrase(s, [x]). s --> [x], {b}.", "{b}", "{b}"},
           {"q :- M = user, M:b.", "{b}", "{b}"}}) {
    INFO(clauses);
    CHECK(outcome(clauses, Method::Search) == by_search);
    CHECK(outcome(clauses, Method::Compiled) == compiled);
  }
}

TEST_CASE("proofs that assume nothing are counted, inside foreach and along a list") {
  for (const auto& [clauses, expected] : std::vector<std::array<std::string, 2>>{
           {"p :- foreach(member(X, [1]), ( X = 1 ; a(1) )).", "{a(1)}"},
           {"p :- a(1), foreach(member(X, [1]), ( member(X, [1, 1]) ; a(2) )).", "{a(1)}"},
           {"p :- foreach(( member(X, [1, 2]), a(X) ), member(X, [1, 1, 2])).", "{a(1)}"},
           {"p :- w([1]). w([]). w([X|T]) :- ( X = 1 ; a(X) ), w(T).", "{a(1)}"}}) {
    INFO(clauses);
    TestTheory theory(":- abducible a/1.\nq :- findall(x, p, L), length(L, 2).\n" + clauses);
    CHECK(theory.explain("q", Method::Compiled) == expected);
  }
}

TEST_CASE("search binds an abducible before a goal that commits to a value or compares it") {
  for (const char* goal :
       {"nonvar(X)", "k(X, K), K = high", "once(w(X))", "findall(x, w(X), [_])"}) {
    INFO(goal);
    TestTheory theory(fmt::format(":- abducible a/1.\nw(1). w(2).\n{}q :- a(X), {}, w(X).",
                                  goal[0] == 'k' ? "k(0, low) :- !. k(_, high).\n" : "", goal));
    CHECK(theory.explain("q", Method::Search) == "{a(1)} {a(2)}");
  }
}

std::string warnings_of(const std::string& clauses, Method method) {
  TestTheory theory(":- abducible a/1.\n:- dynamic s/1.\nw(1). w(2).\n" + clauses);
  theory.explain("q", method);
  return theory.run("true");
}

TEST_CASE("search warns of an unbound abducible where it cannot look ahead for tests") {
  for (const std::string start :
       {"q :- assertz(s(1)), ", "q :- nb_setval(k, 1), ", "q :- b_setval(k, 1), ",
        "q :- ( fail, read(_) ; true ), ", ":- chr_constraint c/0. q :- c, "}) {
    INFO(start);
    CHECK_THAT(warnings_of(start + "a(X), X \\== 1, w(X).", Method::Search),
               Contains(":4: warning: a test may look at an argument of the abducible a/1"));
    CHECK_THAT(warnings_of(start + "w(X), a(X), X \\== 1.", Method::Search), !Contains("warning"));
  }
}

TEST_CASE("a lasting change after an abducible draws a warning, and one before it does not") {
  for (const Method method : {Method::Search, Method::Compiled}) {
    for (const char* clauses :
         {"q :- ( w(X), a(X), assertz(s(X)), fail ; s(2) ).",
          ":- observable o/0. q :- ( o, assertz(s(1)) ; true ).",
          "q :- a(1), note. note :- nb_setval(k, 1).", "q :- a(1), !. q :- assertz(s(1))."}) {
      CHECK_THAT(warnings_of(clauses, method), Contains(":4: warning: the database or a global"));
    }
    CHECK_THAT(warnings_of("q :- assertz(s(1)), s(X), a(X). other :- a(1), assertz(s(2)).", method),
               !Contains("warning"));
  }
}

TEST_CASE("search makes a change before an abducible once, whatever is minimised") {
  TestTheory theory(":- abducible a/0.\n:- dynamic m/0.\nq :- assertz(m), findall(x, m, [_]), a.");
  CHECK(theory.shown(theory.abduce("q", {.goal = {},
                                         .selection = {abduction::Minimality::Cardinality},
                                         .method = Method::Search})) == "{a}");
}

TEST_CASE("the compiled engine warns where a change is not made once for each call") {
  for (const char* clauses : {"p :- assertz(s(1)), findall(x, s(_), [_, _]), a(1). q :- p. q :- p.",
                              "p :- s(1), a(1). q :- p. q :- assertz(s(1)), p.",
                              "p :- \\+ set, a(1). set :- assertz(s(1)), fail. q :- w(_), p."}) {
    CHECK_THAT(warnings_of(clauses, Method::Compiled),
               Contains(":4: warning: the database or a global variable is changed here"));
  }
  CHECK_THAT(warnings_of("p :- s(X), a(X). q :- assertz(s(1)), p, p.", Method::Compiled),
             !Contains("warning"));
  CHECK_THAT(warnings_of("q :- assertz(s(1)), catch(a(1), _, true).", Method::Auto),
             Contains("search will do that a second time"));
}

TEST_CASE("a repeated fact for an abducible draws a warning where proofs are counted") {
  const std::string query = "q :- findall(x, a(1), L), length(L, 2).";
  CHECK_THAT(warnings_of("a(1). a(1). " + query, Method::Compiled), Contains("more than once"));
  CHECK_THAT(warnings_of("a(1). a(2). " + query, Method::Compiled), !Contains("warning"));
}

TEST_CASE("a prior of 0 forbids an abducible that is not minimised, too") {
  TestTheory theory(":- abducible a/0, b/0.\nabducible_prior(b, 0).\nq :- a.\nq :- b.");
  CHECK(theory.all("A",
                   "member(E, [search, compiled]), abduce(q, A, [minimise([a/0]), engine(E)])") ==
        "[[a],[a]]");
  CHECK_THAT(theory.run("abduce(q, _, [minimise([typo/1])])"), Contains("not an abducible"));
}

TEST_CASE("auto falls back on search, and the answer says so") {
  TestTheory theory(
      ":- abducible a/1.\nq :- catch(a(1), _, fail).\nn(0).\nn(M) :- a(0), n(N), M is N + 1.");
  const abduction::Answer answer = theory.abduce("q", {});
  CHECK(answer.method == Method::Search);
  CHECK(theory.shown(answer) == "{a(1)}");
  CHECK_THROWS_WITH(
      theory.abduce("n(-1)", {.goal = {}, .method = Method::Compiled, .ground_limit = 1000}),
      Contains("passes the limit"));
}

}  // namespace
}  // namespace culprit::test
