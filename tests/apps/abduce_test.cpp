#include <catch2/catch.hpp>
#include <culprit/culprit.hpp>
#include <nlohmann/json.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

/// The lines of the explanations, without their numbers and costs, joined by `|`.
std::string abduced(const std::string& theory, const std::string& query,
                    const std::vector<std::string>& options = {}) {
  const Folder folder;
  std::vector<std::string> arguments{"abduce", folder.write("t.pl", theory), "-q", query};
  arguments.insert(arguments.end(), options.begin(), options.end());
  const Outcome outcome = command(arguments);
  std::istringstream lines(outcome.output);
  std::string all = outcome.exit == 2 ? outcome.messages : "";
  for (std::string line; std::getline(lines, line);) {
    if (const std::size_t end = line.find("  (cost"); end != std::string::npos) {
      all += (all.empty() ? "" : " | ") + line.substr(5, end - 5);
    }
  }
  return all + (outcome.output.find("cut at the limit") != std::string::npos ? " ..." : "");
}

TEST_CASE("abduce lists explanations with their costs and proofs, on either engine") {
  const std::string engine = GENERATE("compiled", "search");
  CHECK(command({"abduce", "models/lawn.pl", "-q", "wet", "--why", "--engine", engine}).output ==
        R"(  1. rained  (cost 1)
       wet  [models/lawn.pl:4]
         rained  [abduced]
  2. sprinkler  (cost 3)
       wet  [models/lawn.pl:5]
         sprinkler  [abduced]

2 minimal explanations of wet, from the )" +
            engine + " engine.\nThe list is whole.\n");
  const auto report =
      nlohmann::json::parse(command({"abduce", "models/lawn.pl", "-q", "X = 'A b', wet, full_moon",
                                     "--format", "json", "--engine", engine})
                                .output);
  CHECK(
      report["explanations"].dump() ==
      R"([{"abduced":["full_moon","sprinkler"],"bindings":{"X":"'A b'"},"constraints":[],"cost":4}])");
  CHECK(report["complete"] == true);
}

TEST_CASE("without an explanation, the report has a minimal conflict with its lines") {
  const std::string engine = GENERATE("compiled", "search");
  const Outcome outcome = command(
      {"abduce", "models/lawn.pl", "-q", "wet, full_moon, sprinkler, rained", "--engine", engine});
  CHECK(outcome.exit == 1);
  CHECK_THAT(outcome.output,
             Catch::EndsWith("These cannot hold together:\n  goal: full_moon\n  goal: rained\n"
                             "  models/lawn.pl:7: rained, full_moon==>fail\n"));
  const Folder folder;
  const std::string file = folder.write("t.pl", R"(:- abducible a/1.
    :- observable seen/1.
    seen(X) ==> a(X).
    a(1), a(2) ==> fail.
    ic_violated :- seen(9).
    observation([seen(1)]). observation([seen(3)]). observation([seen(2)]).)");
  CHECK_THAT(command({"abduce", file, "-q", "a(4)", "--engine", engine}).output,
             Contains("t.pl:3") && Contains("t.pl:4") && !Contains("t.pl:5") &&
                 !Contains("goal:") &&
                 Contains("observation: 1, [seen(1)]\n  observation: 3, [seen(2)]"));
}

TEST_CASE("HYPROLOG's declarations, compaction, merging and explicit negation") {
  const std::string theory = "abducibles h/1, g/2.\ncompaction h/1.\n";
  CHECK(abduced(theory, "h(1), h(X)", {"--minimal", "none"}) ==
        "X = 1: h(1) | h(X), h(1), where dif(X,1)");
  CHECK(abduced(theory, "h(1), h(_)") == "h(1)");
  CHECK(abduced(theory, "g(X, 1), g(Y, 1), X = Y") == "Y = X: g(X,1)");
  CHECK(abduced(theory, "g(_, 1), g(2, _)") == "g(_A,1), g(2,_B)");
  for (const char* engine : {"search", "compiled"}) {
    CHECK(abduced(theory, "h_(1), ( h(1) ; h(2) )", {"--engine", engine}) == "h(2), h_(1)");
  }
  CHECK(abduced(":- abducible a/0.\na_.", "a, a_") == "a");
}

TEST_CASE("minimality is judged for each binding, and up to the names of variables") {
  const std::string theory = R"(:- abducible a/1, b/1.
    p(1) :- a(1).  p(1) :- a(1), a(2).  p(2) :- a(1), a(2).  p(2) :- a(3), a(4), a(5).
    q :- a(_), b(_).  q :- b(_).  q :- b(X), dif(X, 1).)";
  for (const char* engine : {"search", "compiled"}) {
    CHECK(abduced(theory, "p(X)", {"--engine", engine}) ==
          "X = 1: a(1) | X = 2: a(1), a(2) | X = 2: a(3), a(4), a(5)");
    CHECK(abduced(theory, "p(X)", {"--engine", engine, "--minimal", "cardinality"}) ==
          "X = 1: a(1) | X = 2: a(1), a(2)");
    CHECK(abduced(theory, "p(_X)", {"--engine", engine, "--minimal", "cost"}) == "a(1)");
  }
  CHECK(abduced(theory, "q") == "b(_A)");
}

TEST_CASE("a view is updated by abduction, with a key constraint that unifies") {
  const std::string theory = R"(:- abducible owns/2, parked/2.
    owns(A, Car), owns(B, Car) ==> A = B.
    drives_from(P, Place) :- owns(P, Car), parked(Car, Place).)";
  CHECK(abduced(theory, "owns(ann, van), drives_from(P, home), parked(van, _)", {"--limit", "1"}) ==
        "owns(P,_A), owns(ann,van), parked(_A,home), parked(van,_B)");
  CHECK(abduced(theory, "owns(ann, van), owns(P, van)") == "P = ann: owns(ann,van)");
}

TEST_CASE("a limit ends the search of a space without end") {
  const std::string theory =
      ":- abducible a/1.\nup(N) :- a(N), M is N + 1, up(M).\nup(N) :- a(s(N)).\n"
      "any(N) :- between(1, inf, N), a(N).";
  CHECK(abduced(theory, "up(0)", {"--engine", "search", "--limit", "2"}) ==
        "a(s(0)) | a(0), a(s(1)) ...");
  CHECK(abduced(theory, "any(N)", {"--minimal", "none", "--limit", "2"}) ==
        "N = 1: a(1) | N = 2: a(2) ...");
  CHECK(abduced(":- abducible a/0, b/0.", "\\+ ( a, b )", {"--minimal", "none"}) ==
        "nothing is assumed | a | b");
}

TEST_CASE("an unbound abducible is grounded where it can only harm, and refused elsewhere") {
  const std::string theory = R"(:- abducible a/1.
    some :- a(_).
    clash :- a(X), a(Y), X < Y, \+ a(0).
    ic_violated :- clash.
    two :- aggregate_all(count, a(_), N), N >= 2.)";
  const std::vector<std::string> compiled{"--engine", "compiled"};
  CHECK(abduced(theory, "a(1), a(2)", compiled) == "a(0), a(1), a(2)");
  CHECK(abduced(theory, "( a(1) ; true ), \\+ some, \\+ two", compiled) == "nothing is assumed");
  CHECK_THAT(abduced(theory, "some", compiled),
             Contains("t.pl:2") && Contains("unbound") && Contains("a/1"));
  CHECK_THAT(abduced(theory, "two", compiled), Contains("t.pl:5") && Contains("unbound"));
}

TEST_CASE("a test of a value that nothing binds is an error with its line") {
  for (const char* test : {"V > 3", "V \\== 1", "big(V)", "( V @< 1 -> fail ; true )"}) {
    CHECK_THAT(abduced(":- abducible level/1.\nbig(V) :- V @> 3.\nq :- level(V), " +
                           std::string(test) + ".",
                       "q"),
               Contains("t.pl:3: a test needs the value"));
  }
  CHECK(abduced(":- abducible level/1.\nlevel(V) ==> member(V, [1, 5]).", "level(_V), _V > 3") ==
        "level(5)");
}

TEST_CASE("a cut has Prolog's meaning under auto, and search says where it pruned") {
  const Folder folder;
  const std::string theory =
      ":- abducible a/0, b/0.\ng(1) :- a, !.\ng(2) :- b.\nh(X) :- X > 0, !, a.";
  CHECK(abduced(theory, "g(_)", {"--minimal", "none"}) == "a | b | a, b");
  const auto search = [&](const char* query) {
    return command({"abduce", folder.write("t.pl", theory), "-q", query, "--engine", "search"})
        .output;
  };
  CHECK_THAT(search("g(_X), _X > 1"),
             Contains("may not be whole") && !Contains("Nothing explains"));
  CHECK_THAT(search("h(1)"), Contains("The list is whole."));
  CHECK_THAT(command({"abduce", folder.path("t.pl"), "-q", "g(_X), _X > 1", "--why"}).output,
             Contains("b  [abduced]\n         \\+a\n"));
}

TEST_CASE("a proof shows the facts that the goals before a cut have used") {
  const Folder folder;
  const std::string file =
      folder.write("t.pl", ":- abducible a/1.\nw(x, 1).\nq :- a(M), w(M, _), !.");
  CHECK_THAT(command({"abduce", file, "-q", "q", "--why"}).output, Contains("w(x,1)  [given]"));
}

TEST_CASE("a warning says where a theory does not mean what it seems to") {
  const Folder folder;
  const auto warnings = [&](const std::string& clauses) {
    const std::string file = folder.write("t.pl", R"(:- abducible on/1.
      w(a, 3). w(b, 3).  load(W) :- w(M, W), on(M).  either(M) :- ( on(M) -> true ; on(c) ).
      )" + clauses);
    return command({"abduce", file, "-q", "q"}).messages;
  };
  CHECK_THAT(warnings("q :- aggregate_all(sum(W), load(W), S), S > 1."),
             Contains("t.pl:3: warning: an answer of load/1") && Contains("distinct/2") &&
                 Contains("findall/3"));
  for (const char* goal : {"distinct(W, load(W))", "(w(M, W), on(M))", "(w(M, W), either(M))",
                           "(w(_, W), once(load(W)))"}) {
    CHECK(warnings("q :- aggregate_all(sum(W), " + std::string(goal) + ", S), S > 1.").empty());
  }
  CHECK_THAT(warnings("r(a). r(X) :- r(X), on(a). q :- findall(X, r(X), [_])."),
             Contains("recursion of r/1 would not end"));
  CHECK_THAT(warnings("q. abducible_cost(no(_), 2)."), Contains("t.pl:3") && Contains("no/1"));
  CHECK_THAT(warnings("q. abducible_priors(on(_), 0.1)."), Contains(R"(mean "abducible_prior")"));
}

TEST_CASE("a theory of one's own takes many observations") {
  CHECK_THAT(command({"abduce", "models/services.pl", "-q", "explained", "--why"}).output,
             Contains("1. broken(login)  (cost 1)\n       observation(1)\n         explained") &&
                 Contains("2. broken(users)") && Contains("lost(search)  [abduced]") &&
                 Contains("3. broken(mail), broken(shop)"));
}

TEST_CASE("Prolog and C++ get the same explanations") {
  Engine engine;
  engine.load_file("models/lawn.pl");
  CHECK(
      engine.query("findall(C-A, abduce(wet, A, [cost(C)]), [1-[rained], 3-[sprinkler]])").next());
  CHECK(engine.query("\\+ abduce((rained, full_moon), _)").next());
  CHECK(engine.query("abduce(dif(X, 1), [], [engine(search)]), \\+ X = 1").next());
  CHECK(engine.query("abduce(wet, _, [proof([line(0, wet, _)|_]), limit(1)])").next());
  CHECK_THROWS_WITH(engine.query("abduce(\\+ wet, _, [engine(search)])").next(),
                    Contains("rained/0"));
  const Explanations found =
      engine.abduce("wet", {.minimal = AbduceOptions::Minimal::Cost, .why = true});
  REQUIRE(found.list.size() == 1);
  CHECK(found.is_complete);
  CHECK(found.list[0].abduced == std::vector<std::string>{"rained"});
  CHECK_THAT(found.list[0].proof, Contains("rained  [abduced]"));
  CHECK(engine.abduce("rained, full_moon").conflict.size() == 3);
  CHECK_THROWS_AS(engine.abduce("wet("), Error);
}

}  // namespace
}  // namespace culprit::test
