#include <catch2/catch.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

TEST_CASE("the top level answers from a pipe, and gives more after a semicolon") {
  CHECK(command({}, "member(X, [a, b, c]).\n;\nX = \"s\", Y = f(Z, _).\nfail.\n").output ==
        "X = a ;\nX = b .\n\nX = \"s\",\nY = f(Z, _A).\n\nfalse.\n\n");
  CHECK(command({}, "X = Y, write(hi).\nread(T).\nfoo(1).\nX = (a :- b), _Y = 1").output ==
        "hi\nX = Y.\n\nT = foo(1).\n\nX = (a:-b).\n\n");
}

TEST_CASE("the top level shows residual constraints") {
  CHECK(command({}, "dif(X, a), freeze(Y, write(Y)).").output ==
        "dif(X, a),\nfreeze(Y, user:write(Y)).\n\n");
}

TEST_CASE("the top level goes on after an error or a time limit, and says so in its exit code") {
  const Outcome broken = command({}, "foo(.\nlenght([], N).\nX = 1.\n");
  CHECK(broken.exit == 2);
  CHECK(broken.output == "X = 1.\n\n");
  CHECK_THAT(broken.messages,
             Contains("query:1:5: syntax error") && Contains("Did you mean length/2?"));
  const Outcome slow = command({"--timeout", "0.5"},
                               "setup_call_cleanup(true, (repeat, fail), write(tidy)).\nX = 1.\n");
  CHECK(slow.exit == 3);
  CHECK(slow.output == "tidy\nX = 1.\n\n");
  CHECK(command({}, "halt(4).\n").exit == 4);
}

TEST_CASE("the top level loads a file again when it has changed") {
  const Folder folder;
  const std::string file = folder.write("p.pl", "p(old).");
  std::filesystem::last_write_time(file,
                                   std::filesystem::last_write_time(file) - std::chrono::hours(1));
  const Outcome outcome =
      command({file}, "p(X).\ntell('" + file + "'), write('p(new).'), told.\np(X).\n");
  CHECK(outcome.output == "X = old.\n\ntrue.\n\nX = new.\n\n");
  CHECK_THAT(outcome.messages, Contains("was loaded again"));
}

TEST_CASE("the tracer shows the four ports, and time/1 the work") {
  const Folder folder;
  const std::string file = folder.write("p.pl", "p(X) :- q(X), X > 1, !.\nq(1).\nq(2).\nq(3).");
  CHECK(command({"run", file, "-g", "trace, p(2), notrace, p(_)"}).messages ==
        "   Call: (1) p(2)\n   Call: (2) q(2)\n   Exit: (2) q(2)\n   Call: (2) 2>1\n   Exit: (2) "
        "2>1\n   Exit: (1) p(2)\n");
  CHECK_THAT(command({"run", file, "-g", "trace, p(_)"}).messages,
             Contains("   Fail: (2) 1>1\n   Redo: (2) q(1)\n   Exit: (2) q(2)\n"));
  CHECK_THAT(command({"run", file, "-g", "time(p(_))"}).messages, Contains("inferences"));
}

TEST_CASE("check reports problems, and runs nothing but declarations") {
  const Folder folder;
  const std::string trap = "open('" + folder.path("made") + "', write, _)";
  const Outcome doubtful = command(
      {"check",
       folder.write("p.pl", ":- op(700, xfx, ~>), " + trap + ".\n:- initialization(" + trap +
                                ").\nterm_expansion(_, _) :- " + trap +
                                ".\n"
                                "a ~> b.\nmain :- assertz(later), later, findall(X, helpr(X), _), "
                                "maplist(helper, [], []).\nhelper(Lonely).\n")});
  CHECK(doubtful.exit == 0);
  CHECK_FALSE(std::filesystem::exists(folder.path("made")));
  CHECK_THAT(doubtful.messages,
             Contains("p.pl:5: warning: unknown predicate helpr/1. Did you mean helper/1?") &&
                 Contains("unknown predicate helper/2") && Contains("Lonely") &&
                 !Contains("later"));
  CHECK(command({"check", folder.write("q.pl", "a(.")}).exit == 2);
  CHECK(command({"check", folder.write("m.json", "{}")}).exit == 2);
  const Outcome clean = command({"check", "models/primes.chr", full_adder});
  CHECK((clean.exit == 0 && clean.messages.empty()));
}

}  // namespace
}  // namespace culprit::test
