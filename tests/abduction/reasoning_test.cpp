/// The reasoning library, on its examples and against the definitions.
#include <catch2/catch.hpp>

#include "tests/support/property.hpp"
#include "theories.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

class Example : public TestTheory {
 public:
  explicit Example(const std::string& name) : TestTheory("") {
    REQUIRE(load_file("models/reasoning/" + name + ".pl").empty());
  }
};

TEST_CASE("an assumption is used once or many times, in order or in any") {
  TestTheory theory(":- use_module(library(assumptions)).");
  CHECK(theory.all("X", "+a(1), +a(2), -a(X)") == "[2,1]");
  CHECK(theory.run("+a, -a, -a") == "<failed>");
  CHECK(theory.run("*a, -a, -a").empty());
  CHECK(theory.run("-a, +a") == "<failed>");
  CHECK(theory.all("X", "=-a(X), =+a(1), expectations_satisfied") == "[1]");
  CHECK(theory.all("X", "=-a(X), =+a(1), =-a(_), expectations_satisfied") == "[]");
  CHECK(theory.all("X-Y", "=-a(X), =*a(1), =-a(Y), expectations_satisfied") == "[1-1]");
  CHECK(theory.run("( +a, fail ; -a )") == "<failed>");
}

TEST_CASE("the grammar resolves pronouns backwards and forwards") {
  Example example("pronouns");
  CHECK(example.run("readings([ann, met, bob, she, liked, him])") ==
        "[met(ann,bob),liked(ann,bob)]\n");
  CHECK(example.run("readings([ann, met, eve, bob, rang, her])") ==
        "[met(ann,eve),rang(bob,eve)]\n[met(ann,eve),rang(bob,ann)]\n");
  CHECK(example.run("readings([when, he, woke, ann, rang, bob])") == "[woke(bob),rang(ann,bob)]\n");
  CHECK(example.run("readings([she, met, bob])").empty());
}

TEST_CASE("a refused update names its constraint and the minimal repairs") {
  Example example("staff");
  CHECK(example.run("checked_update(+heads(bob, lab))") ==
        "Refused: it would violate the constraint at models/reasoning/staff.pl:12, as "
        "[heads(bob,lab),heads(ann,lab),bob\\==ann].\n"
        "  It would be accepted with [-heads(ann,lab)].\n<failed>");
  CHECK(example.all("R", "checked_update(-employee(cy), refused(_, _, R))") ==
        "[[[-works_in(cy,shop)]]]");
  CHECK(example.all("R", "checked_update([+works_in(dee, lab), +employee(dee)], R)") ==
        "[accepted]");
  CHECK(example.all("P", "boss(ann, P)") == "[bob,dee]");
  CHECK_THAT(example.run("checked_update(+boss(a, b))"), Contains("domain_error"));
}

TEST_CASE("a view is updated through its tables") {
  Example example("staff");
  CHECK(
      example.all("C", "view_update(boss(ann, cy), C)") ==
      "[[+heads(ann,shop)],[+works_in(cy,lab)],[+heads(ann,unknown(1)),+works_in(cy,unknown(1))]]");
  CHECK(example.all("C", "view_update(\\+ boss(_, bob), C)") ==
        "[[-works_in(bob,lab)],[-heads(ann,lab)]]");
  CHECK(example.run("\\+ boss(ann, cy), boss(ann, bob)").empty());
}

TEST_CASE("a check does not look at what the update leaves alone") {
  TestTheory theory(R"(
    :- dynamic parent/2.
    grand(A, C) :- parent(A, B), parent(B, C).
    ic_violated :- grand(A, B), grand(B, A).
    calls(Size, Calls) :-
        retractall(parent(_, _)),
        forall(between(1, Size, N), ( M is N + 1, assertz(parent(N, M)) )),
        statistics(inferences, Before), checked_update(+parent(3, 0)),
        statistics(inferences, After), Calls is After - Before.)");
  CHECK(theory.run("calls(10, _), calls(20, Few), calls(5000, Many), Many < 2 * Few").empty());
}

TEST_CASE("the specialised check agrees with running ic_violated") {
  const std::string fault = find_counterexample(150, [] {
    const auto goal = [](bool may_be_view) {
      return (may_be_view ? one_of({"e", "f", "v", "w"}) : one_of({"e", "f"})) +
             one_of({"(X,Y)", "(Y,X)", "(X,X)", "(Y,_)"});
    };
    const auto body = [&](bool may_be_view) {
      return one_of({"e(X,Y)", "f(X,Y)", "e(X,Z), f(Z,Y)", "(e(X,Y) ; f(Y,X))"}) + ", " +
             one_of({"", "\\+ "}) + goal(may_be_view);
    };
    const std::string text = fmt::format(
        ":- style_check(-singleton).\n:- dynamic e/2, f/2.\nv(X,Y) :- {}.\n"
        "w(X,Y) :- {}, \\+ v(Y,X).\nic_violated :- {}, {}{}.\n"
        "same(C) :- C =.. [S,F], ( S == (+), F -> W = ok ; S == (-), \\+ F -> W = ok"
        "  ; ( S == (+) -> assertz(F) ; retract(F) ), ( ic_violated -> W = bad ; W = ok ),"
        "    ( S == (+) -> retract(F) ; assertz(F) ) -> true ),"
        "  checked_update(C, R), ( R == accepted -> W == ok ; W == bad, R = refused(_, _, Rs),"
        "  forall(member(More, Rs), mends([C|More])) ).\n"
        "mends(Cs) :- forall(member(+F, Cs), assertz(F)), forall(member(-F, Cs), retract(F)),"
        "  \\+ ic_violated, forall(member(+F, Cs), retract(F)), forall(member(-F, Cs), "
        "assertz(F)).",
        body(false), body(false), body(true), one_of({"", "\\+ "}), goal(true));
    std::string script = "true";
    for (int step = 0; step < 12; ++step) {
      script += fmt::format(", same({}{}({},{}))", one_of({"+", "+", "-"}), one_of({"e", "f"}),
                            below(2), below(2));
    }
    TestTheory theory(text);
    return disagreement(text + script, theory.messages + theory.run(script), "");
  });
  CHECK_THAT(fault, Catch::Equals(""));
}

TEST_CASE("the expert shell asks each question once, and answers why and how") {
  std::istringstream typed("yes\nwhy\ny\nN\nhow\ny\ny\nhall\nn\nn\n");
  TestTheory theory("", {.input = &typed});
  theory.load_file("models/reasoning/houseplant.pl");
  const std::string rule = "by the rule at models/reasoning/houseplant.pl:";
  const std::string other = " is true. Do you want me to check other ways? (y/n/how) ";
  const std::string which =
      "For which values is stands_in(A) true? (one answer a line, then n; or why) ";
  CHECK(theory.run("test_goal(should(A)), print(A)") ==
        "Is it true that yellow_leaves? (y/n/why) Is it true that wet_soil? (y/n/why) "
        "To establish soggy, " +
            rule + "7.\nTo establish should(water_less), " + rule +
            "4.\n"
            "Is it true that wet_soil? (y/n/why) Is it true that just_watered? (y/n/why) "
            "should(water_less)" +
            other + "should(water_less): " + rule +
            "4\n"
            "  yellow_leaves: you said so\n  soggy: " +
            rule +
            "7\n    wet_soil: you said so\n"
            "    goal(just_watered): cannot be shown\nshould(water_less)" +
            other + "Is it true that leans? (y/n/why) " + which + which + "should(move_it)" +
            other + "move_it");
  CHECK_THAT(theory.run("test_goal(leans)"), Contains("existence_error(answer,leans)"));
}

TEST_CASE("default logic gives the consistent sets and what is in all of them") {
  Example example("birds");
  CHECK(example.all("S", "consistent_set([default([],[],a), default([a],[b],b)], S)") == "[[a,b]]");
  const std::string rivals = "[default([],[],a), default([a],[b],c), default([a],[c],b)]";
  CHECK(example.all("S", "consistent_set(" + rivals + ", S)") == "[[a,c],[a,b],[a,b,c]]");
  CHECK(example.all("S", "secured_consequences(" + rivals + ", S)") == "[[a]]");
  CHECK(example.all("S", "rules(R), secured_consequences(R, S)") ==
        "[[bird(pingu),bird(tweety),penguin(pingu)]]");
}

TEST_CASE("Datalog shows its stages, and refuses what is not Datalog") {
  Example example("routes");
  CHECK(example.run("show_stages([connected/2])") ==
        "stage 1 adds "
        "[connected(coll,tiree),connected(mull,coll),connected(mull,iona),connected(oban,mull)]\n"
        "stage 2 adds [connected(mull,tiree),connected(oban,coll),connected(oban,iona)]\n"
        "stage 3 adds [connected(oban,tiree)]\n");
  CHECK(example.all("F", "datalog([(last(X) :- \\+ ferry(X, _))], F)") ==
        "[[last(iona),last(tiree)]]");
  CHECK_THAT(example.run("datalog([(p :- \\+ q), (q :- ferry(_, _))], _)"),
             Contains("datalog_goal"));
  CHECK_THAT(example.run("datalog([n(0), (n(s(X)) :- n(X))], _)"), Contains("datalog_head"));
}

TEST_CASE("relational algebra has the set operations, products, joins and projections") {
  Example example("routes");
  const auto value = [&](const std::string& expression) {
    return example.run("relation_tuples(" + expression + ", T), print(T)");
  };
  CHECK(example.run("one_change") == "[[mull,tiree],[oban,coll],[oban,iona]]\n");
  CHECK(value("join(1, 2, ferry/2, ferry/2)") == value("select(1, 2, (ferry/2) * (ferry/2))"));
  CHECK(value("all - project([1], ferry/2)") == "[[oban]]");
  CHECK(value("project([0], ferry/2) /\\ project([1], ferry/2)") == "[[coll],[mull]]");
  CHECK(value("where(ferry/2, [_, T0], T0 == iona) \\/ where(ferry/2, [oban, _], true)") ==
        "[[mull,iona],[oban,mull]]");
  CHECK_THAT(value("all \\/ (ferry/2)"), Contains("domain_error(width(1)"));
  CHECK_THAT(value("project([2], ferry/2)"), Contains("domain_error(column,2)"));
}

}  // namespace
}  // namespace culprit::test
