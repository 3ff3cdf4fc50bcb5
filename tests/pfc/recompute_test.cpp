/// After any adds and removals, the facts are those that the rules give from nothing.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "pfc_program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

/// A rule is `rule(Stratum, Left, Right)`. The strata are closed in turn, over lists.
constexpr std::string_view from_nothing = R"(
  :- dynamic told/1.
  expected(Facts) :-
      findall(F, ( told(F), F \= rule(_, _, _) ), Told), sort(Told, Start),
      foldl(close, [0, 1, 2], Start, Facts).
  close(Stratum, Old, Closed) :-
      findall(R, ( told(rule(Stratum, L, R)), holds(L, Old) ), More, Old), sort(More, New),
      ( New == Old -> Closed = Old ; close(Stratum, New, Closed) ).
  holds((A, B), Facts) :- !, holds(A, Facts), holds(B, Facts).
  holds((A ; B), Facts) :- !, ( holds(A, Facts) ; holds(B, Facts) ).
  holds(~A, Facts) :- !, \+ holds(A, Facts).
  holds(A/Test, Facts) :- !, holds(A, Facts), Test.
  holds({Test}, _) :- !, Test.
  holds(!, _) :- !.
  holds(A, Facts) :- member(A, Facts).

  toggle(Term) :-
      ( Term = rule(_, L, R) -> Own = (L => R) ; Own = Term ),
      (   clause(told(Old), true), Old =@= Term
      ->  findall(T, ( retract(told(T)), T \=@= Term ), Rest),
          forall(member(T, Rest), assertz(told(T))), rem(Own)
      ;   assertz(told(Term)), add(Own)
      ).
  check(Step) :-
      pfcRun, pfcFacts(Found), msort(Found, Sorted), expected(Expected),
      ( Sorted == Expected -> true ; print(Step-Sorted-Expected), nl ).)";

std::string predicate_in(std::size_t stratum) {
  return fmt::format("{}{}", one_of({"p", "q"}), stratum);
}

std::string random_rule() {
  const std::size_t stratum = below(3);
  const auto atom = [](std::size_t highest, const std::string& args) {
    return fmt::format("{}({})", predicate_in(one_in(2) ? highest : below(highest + 1)), args);
  };
  std::string left = one_in(2) ? atom(stratum, one_of({"X,Y", "Y,X"}))
                               : atom(stratum, "X,Z") + ", " + atom(stratum, "Z,Y");
  left = one_in(4) ? fmt::format("({} ; {})", left, atom(stratum, "X,Y")) : left;
  left += one_in(4) ? one_of({", {X \\== Y}", ", !"}) : "";
  if (stratum > 0 && !one_in(3)) {
    left += ", ~" + (one_in(3) ? atom(stratum - 1, "X,W") + "/(W \\== Y)"
                               : atom(stratum - 1, one_of({"X,Y", "Y,X", "X,X", "_,Y"})));
  }
  left += one_in(4) ? ", " + atom(stratum, one_of({"Y,_", "a,X"})) : "";
  return fmt::format("rule({}, ({}), {}(X,Y))", stratum, left, predicate_in(stratum));
}

TEST_CASE("the facts equal those computed from nothing") {
  const std::string counterexample = find_counterexample(300, [] {
    std::vector<std::string> terms(between(3, 9));
    std::generate(terms.begin(), terms.end(), random_rule);
    std::string script = "pfcSearch(" + one_of({"direct", "depth", "breadth"}) + ")";
    for (const std::string& rule : terms) {
      script += ", \\+ \\+ toggle(" + rule + ")";
    }
    for (std::size_t count = between(4, 10); count > 0; --count) {
      terms.push_back(fmt::format("{}({},{})", predicate_in(below(3)), one_of({"a", "b", "c"}),
                                  one_of({"a", "b", "c"})));
    }
    for (int step = 0; step < 30; ++step) {
      script += ", \\+ \\+ toggle(" + terms[terms.size() - 1 - below(terms.size())] + ")";
      script += one_in(6) ? ", pfcHalt" : fmt::format(", check({})", step);
    }
    PfcProgram program(from_nothing, one_in(4) ? restless_collector : prolog::EngineOptions{});
    const std::string found = program.run(script);
    return disagreement(script, program.messages + found, "");
  });
  CHECK_THAT(counterexample, Catch::Equals(""));
}

}  // namespace
}  // namespace culprit::test
