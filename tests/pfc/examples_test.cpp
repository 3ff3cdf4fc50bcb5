/// The uses that Pfc's manual works through.
#include <catch2/catch.hpp>

#include "pfc_program.hpp"

namespace culprit::test {
namespace {

TEST_CASE("backward rules compute factorials and Fibonacci numbers, and keep them") {
  PfcProgram program(R"(
    => factorial(0, 1).
    factorial(N, F) <= N > 0, M is N - 1, factorial(M, G), F is N * G.
    fibonacci(0, 1).
    fibonacci(1, 1).
    fibonacci(N, F) <= {N > 1, A is N - 1, B is N - 2}, fibonacci(A, G), fibonacci(B, H), F is G + H.
    wanted(N), factorial(N, F) => answer(F).)");
  CHECK(program.messages.empty());
  CHECK(program.run("factorial(5, _)") == "<failed>");
  CHECK(program.facts("factorial(5, _)") == "[factorial(5,120)]");
  CHECK(program.all("F", "factorial(3, F)") == "[6]");
  CHECK(program.facts("fibonacci(90, _)") == "[fibonacci(90,4660046610375530309)]");
  CHECK(program.all("F", "(add(wanted(7)), answer(F))") == "[5040]");
  CHECK(program.run("rem(factorial(0, 1)), \\+ answer(_), \\+ factorial(_, _)").empty());
}

TEST_CASE("a default holds until its exception is known") {
  PfcProgram program(R"(
    normally((If => Then)), {pfcAtom(Then)} => (If, ~not(Then) => Then).
    kind_of(Narrow, Wide) => {N =.. [Narrow, X], W =.. [Wide, X]}, (N => W).
    => normally((mammal(X) => walks(X))).
    => kind_of(otter, mammal).
    => kind_of(whale, mammal).
    whale(X) => not(walks(X)).
    => otter(olga).
    => whale(wim).)");
  CHECK(program.messages.empty());
  CHECK(program.facts("walks(_)") == "[walks(olga)]");
  CHECK(program.all("A", "assumptions(walks(olga), A)") == "[[~not(walks(olga))]]");
  program.run("rem((whale(X) => not(walks(X))))");
  CHECK(program.facts("walks(_)") == "[walks(olga),walks(wim)]");
}

TEST_CASE("a rule that makes rules keeps a functional dependency") {
  PfcProgram program(R"(
    single_valued(Name, Arity) =>
        {functor(New, Name, Arity), New =.. [_|Args], append(Key, [A], Args),
         append(Key, [B], Others), Old =.. [Name|Others]},
        (New, {Old, A \== B} => ~Old).
    => single_valued(captain, 1).
    => single_valued(price, 3).)");
  program.run("add(captain(ann)), add(captain(bo))");
  CHECK(program.facts("captain(_)") == "[captain(bo)]");
  program.run("add(price(tea, may, 3)), add(price(tea, june, 4))");
  CHECK(program.run("pfcTrace, add(price(tea, may, 5))") ==
        "Adding (u) price(tea, may, 5)\nRemoving price(tea, may, 3).\n");
  CHECK(program.facts("price(_, _, _)") == "[price(tea,june,4),price(tea,may,5)]");
}

TEST_CASE("undoable actions keep a spreadsheet's total") {
  PfcProgram program(R"(
    :- dynamic total/2.
    expense(Trip, Item, Cost) => {book(Trip, Item, Cost)}.
    => pfcUndoMethod(book(Trip, _, Cost), change(Trip, -Cost)).
    book(Trip, _, Cost) :- change(Trip, Cost).
    change(Trip, By) :-
        ( retract(total(Trip, Old)) -> true ; Old = 0 ), New is Old + By, assertz(total(Trip, New)).
    => expense(oslo, train, 80).
    => expense(oslo, hotel, 200).
    => expense(oslo, food, 80).)");
  CHECK(program.facts("total(_, _)") == "[total(oslo,360)]");
  program.run("rem(expense(oslo, train, _))");
  CHECK(program.facts("total(_, _)") == "[total(oslo,280)]");
}

TEST_CASE("an assumption that leads to its opposite proves that, and leaves no trace") {
  PfcProgram program(R"(
    implies(A, B) => (A => B), (not(B) => not(A)).
    either(A, B) => (not(A) => B), (not(B) => A).
    => either(rain, snow).
    => implies(rain, damp).
    => implies(snow, damp).
    => implies(snow, cold).
    refuted(Claim) :- add(not(Claim)), ( Claim -> Proved = true ; Proved = fail ), rem(not(Claim)), Proved.)");
  CHECK(program.run("damp") == "<failed>");
  CHECK(program.run("refuted(cold)") == "<failed>");
  CHECK(program.run("pfcTrace, refuted(damp)") == R"(Adding (u) not(damp)
Adding not(rain)
Adding snow
Adding damp
Adding cold
Adding not(snow)
Adding rain
Removing not(damp).
Removing not(rain).
Removing snow.
Removing cold.
Removing not(snow).
Removing rain.
Removing damp.
)");
}

TEST_CASE("the kinship model explains its facts") {
  PfcProgram program("");
  REQUIRE(program.load_file("models/kinship.pfc").empty());
  CHECK(program.facts("ancestor(_, jon)") == "[ancestor(ada,jon),ancestor(dee,jon)]");
  CHECK(program.run("why(sibling(cal, dee))") ==
        R"(sibling(cal, dee)  [by rule siblings at models/kinship.pfc:8]
  parent(ada, cal)  [by the rule at models/kinship.pfc:4]
    mother(ada, cal)  [added by the user]
  parent(ada, dee)  [by the rule at models/kinship.pfc:4]
    mother(ada, dee)  [added by the user]
)");
  CHECK(program.run("why_not(only_child(cal)), why_not(cousin(ivy, kim)), why_not(pet(rex))") ==
        R"(only_child(cal) does not hold:
  the rule at models/kinship.pfc:12 needs ~sibling(cal, _), but sibling(cal, dee) holds
cousin(ivy, kim) does not hold:
  rule cousins at models/kinship.pfc:9 lacks parent(dee, kim)
pet(rex) has not been added, and no rule concludes it.
)");
  CHECK(program.run("why(married(ben, ada), json)") == R"x({"root": 1, "nodes": [
  {"id": 1, "fact": "married(ben, ada)", "reason": "rule", "rule": "married(A, B)<=>married(B, A)", "file": "models/kinship.pfc", "line": 3, "from": [2]},
  {"id": 2, "fact": "married(ada, ben)", "reason": "user", "from": []}
]}
)x");
  CHECK_THAT(program.run("why(married(ben, ada), dot)"), Catch::Contains("n2 -> n1;"));
  CHECK(program.run("why(married(ben, cal))") == "<failed>");
}

}  // namespace
}  // namespace culprit::test
