#include <catch2/catch.hpp>

#include "tests/support/property.hpp"
#include "theories.hpp"

namespace culprit::test {
namespace {

/// With each subset asserted in turn, plain Prolog says whether the goal holds.
constexpr std::string_view every_subset = R"(
  :- dynamic a/1.
  subset_of([], []).
  subset_of([X|Xs], Set) :- subset_of(Xs, Rest), ( Set = Rest ; Set = [a(X)|Rest] ).
  models(All) :-
      findall(Set, ( subset_of([0, 1, 2, 3], Set), retractall(a(_)), maplist(assertz, Set), once(q) ), Sets),
      sort(Sets, All).
)";

TEST_CASE("sums, counts and walks over lists agree with asserting every subset") {
  const std::string fault = find_counterexample(400, [] {
    const auto number = [] { return fmt::format("{}", static_cast<int>(below(12)) - 3); };
    std::string text = "budget(" + number() + one_of({"", ".5"}) + ").\n";
    for (int item = 0; item < 4; ++item) {
      text += fmt::format("w({}, {}).\n", item, number());
    }
    const std::string each = "(w(I, W), " + one_of({"a(I)", "\\+ a(I)", "a(I), a(0)"}) + ")";
    const std::string total =
        one_of({"aggregate_all(count, %, T)", "aggregate_all(sum(W), %, T)",
                "findall(W, %, L), sum_list(L, T)", "findall(I, %, L), length(L, T)"});
    const std::string sum =
        total.substr(0, total.find('%')) + each + total.substr(total.find('%') + 1);
    const std::string test = one_of({"T < B", "T =< B", "B < T", "T >= B", "T =:= B", "T =\\= B",
                                     "T mod 2 =:= 0, B > 0", "T > 0, T < B"});
    text += one_in(3) ? "total(T) :- " + sum + ".\nfits :- total(T), budget(B), " + test + ".\n"
                      : "fits :- " + sum + ", budget(B), " + test + ".\n";
    text += "all([]).\nall([X|Xs]) :- ( a(X) ; Y is 3 - X, \\+ a(Y) ), all(Xs).\n";
    text += "q :- forall(w(I, _), ( a(I) ; true )), " + one_of({"", "\\+ "}) + "fits, all([" +
            one_of({"", "1", "0,2"}) + "]).\n";
    TestTheory theory(":- abducible a/1.\n" + text);
    Program plain;
    plain.load(std::string(every_subset) + text);
    return disagreement(
        text,
        theory.run("findall(A, abduce(q, A, [minimal(none), engine(compiled)]), As),"
                   "msort(As, All), print(All)"),
        plain.run("models(All), print(All)"));
  });
  CHECK_THAT(fault, Catch::Equals(""));
}

TEST_CASE("a sum of floats is rounded as Prolog rounds it") {
  const std::string fault = find_counterexample(150, [] {
    const auto number = [] {
      return one_of({"0.1", "0.2", "0.3", "0.6", "-0.1", "1", "1.0e16", "0.0"});
    };
    std::string text;
    for (int item = 0; item < 6; ++item) {
      text += fmt::format("w({}, {}).\n", item % 5, number());
    }
    text +=
        "q :- forall(between(0, 3, J), ( a(J) ; true )), findall(W, ( w(I, W), ( I = 4 -> true ; "
        "a(I) ) ), L), sum_list(L, T), T " +
        one_of({"<", "=<", ">", ">=", "=:="}) + " " + number();
    text += " + " + number() + ".\n";
    Program plain;
    plain.load(std::string(every_subset) + text);
    return disagreement(text,
                        TestTheory(":- abducible a/1.\n" + text)
                            .run("findall(A, abduce(q, A, [minimal(none), engine(compiled)]), As),"
                                 "msort(As, All), print(All)"),
                        plain.run("models(All), print(All)"));
  });
  CHECK_THAT(fault, Catch::Equals(""));
}

TEST_CASE("a list that is only measured or searched may be long, also in a caller") {
  TestTheory theory(R"(
    :- abducible a/1.
    down(L) :- findall(M, ( between(1, 200, M), a(M) ), L).
    q :- down(L), L = [_|_], !, memberchk(7, L), max_list(L, 9), length(L, N), N > 2, \+ member(8, L),
         min_list(L, Least), Least > 5.)");
  CHECK(theory.explain("q", abduction::Method::Compiled) == "{a(6) a(7) a(9)}");
}

TEST_CASE("long lists and large weights keep the ground program small") {
  TestTheory theory(R"(
    :- abducible a/1.
    all([]).
    all([X|Xs]) :- member(Y, [X, 0]), a(Y), all(Xs).
    cheap :- aggregate_all(sum(W), ( between(1, 20, I), a(I), W is 1000000000 + I ), S), S >= 19500000000.)");
  CHECK(theory.shown(theory.abduce("numlist(1, 2000, L), all(L)",
                                   {.goal = {},
                                    .selection = {abduction::Minimality::Cardinality},
                                    .method = abduction::Method::Compiled,
                                    .ground_limit = 100'000})) == "{a(0)}");
  CHECK(theory
            .abduce("cheap",
                    {.goal = {}, .method = abduction::Method::Compiled, .ground_limit = 5000})
            .explanations.at(0)
            .members.size() == 20);
}

}  // namespace
}  // namespace culprit::test
