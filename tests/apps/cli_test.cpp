#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>

#include "base/text_file.hpp"
#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

/// Thirty chains of three buffers, each of which fails: 3^30 diagnoses. With two tests they are
/// found one by one. With one they are found at once, and it is the list that takes long.
std::vector<std::string> endless_diagnosis(const Folder& folder, bool has_two_tests = true) {
  std::string netlist = "INPUT(a)\n";
  std::string header = "a";
  std::string row = "0";
  for (int chain = 0; chain < 30; ++chain) {
    netlist += fmt::format("x{0} = BUF(a)\ny{0} = BUF(x{0})\nz{0} = BUF(y{0})\n", chain);
    header += fmt::format(",z{}", chain);
    row += ",1";
  }
  return {"diagnose",
          folder.write("chains.bench", netlist),
          "--observations",
          folder.write("t.csv", header + "\n" + row + "\n" + (has_two_tests ? row : "")),
          "--limit",
          "0",
          "--format",
          "json"};
}

TEST_CASE("the text report gives the verdict, the evidence, the diagnoses and the suspects") {
  CHECK(command({"diagnose", full_adder, "--faults", "periodic"}).output ==
        R"(full adder: 5 gates, periodic faults.
The likeliest diagnosis is that xor1 is faulty.

2 of 4 tests failed:
  test 3: sum is 0, not 1
  test 4: sum is 1, not 0; cout is 0, not 1

Diagnoses, likeliest first:
  1.  98.0%  xor1
  2.   2.0%  xor2, and one of and2, or1  (2 diagnoses)

Most suspect gates:
   98.0%  xor1  half = xor(a, b)
    2.0%  xor2  sum = xor(half, cin)
    1.0%  and2  ripple = and(half, cin)
    1.0%  or1   cout = or(both, ripple)

What next:
  Measure half in test 3. That tells 0.14 bits.
  To tell {xor1} from {and2, xor2}, try a=0, cin=0. The other inputs do not matter.
    The first would give cout=0, and the second the opposite.

The list is whole: it holds every minimal diagnosis.
)");
  CHECK_THAT(command({"diagnose", full_adder, "--limit", "1"}).output,
             Contains("The list is not whole") && Contains("relative to the 1 diagnosis found"));
  CHECK_THAT(command({"diagnose", full_adder, "--limit", "3"}).output,
             Contains("The list is whole"));
}

TEST_CASE("the JSON report has its fixed keys") {
  CHECK(command({"diagnose", half_adder, "--format", "json"}).output == R"({
  "version": 1,
  "status": "diagnosed",
  "tested": true,
  "complete": true,
  "engine": "compiled",
  "answered_by": "theory",
  "kind": "circuit",
  "model": "half adder",
  "fault_model": "periodic",
  "trust_passing": false,
  "minimal": "subset",
  "proved_minimal": true,
  "count": 1,
  "count_exact": true,
  "equals_covered": true,
  "observations": 2,
  "failures": [
    {"observation":2,"mismatches":[{"name":"sum","expected":0,"observed":1}]}
  ],
  "diagnoses": [
    {"faults":["xor0"],"cost":4.59512,"probability":1.0}
  ],
  "suspects": [
    {"id":"xor0","probability":1.0}
  ],
  "families": [
    {"one_of_each":[["xor0"]],"count":1,"probability":1.0}
  ],
  "scan_cells": 0
}
)");
}

TEST_CASE("healthy and unexplained circuits have their own status and exit code") {
  const Folder folder;
  const auto outcome = [&](const std::string& rows) {
    return command({"diagnose", half_adder, "--format", "json", "--faults", "consistent",
                    "--observations", folder.write("t.csv", "a,b,sum\n" + rows)});
  };
  CHECK(outcome("1,1,0\n").exit == 0);
  CHECK_THAT(outcome("1,1,0\n").output,
             Contains(R"("status": "healthy")") && Contains(R"({"faults":[],)"));
  CHECK(outcome("1,1,0\n1,1,1\n").exit == 1);
  CHECK_THAT(outcome("1,1,0\n1,1,1\n").output,
             Contains(R"("status": "unexplained")") && Contains(R"("diagnoses": [])"));
}

TEST_CASE("the bundled multiplier's stuck gate is found") {
  CHECK(diagnoses({"models/multiplier.json", "--faults", "stuck-at", "--minimal", "cardinality"}) ==
        "{row4_col3_half}");
}

TEST_CASE("rules add constraints, priors and fault models to the theory") {
  const Folder folder;
  const auto with_rules = [&](const std::string& text, const std::string& minimal = "subset") {
    return diagnoses({full_adder, "--minimal", minimal, "--rules", folder.write("r.pl", text)});
  };
  CHECK(with_rules("faulty(xor1) ==> fail.") == "{and2 xor2} {or1 xor2}");
  CHECK(
      with_rules("faulty(xor1) ==> faulty(and1).\nic_violated :- faulty(or1), \\+ faulty(and1).") ==
      "{and1 xor1} {and2 xor2} {and1 or1 xor2}");
  CHECK(with_rules("abducible_prior(faulty(G), 0.4) :- member(G, [or1, xor2]).", "cost") ==
        "{or1 xor2}");
  CHECK(with_rules("abducible_prior(faulty(G), 0.4) :- member(G, [or1, xor2]).", "cardinality") ==
        "{xor1}");
  CHECK_THAT(with_rules("\nfaluty(xor1) ==> fail."),
             Contains("exit 2") && Contains("r.pl:2") && Contains("faulty/1"));
  CHECK_THAT(with_rules("faulty(G) ==> nonsense(G)."),
             Contains("exit 2") && Contains("r.pl") && Contains("nonsense/1"));
  CHECK(diagnoses({half_adder, "--rules", "models/shorted.pl", "--faults", "shorted"}) == "{xor0}");
  CHECK_THAT(diagnoses({half_adder, "--faults", "stuckat"}),
             Contains("exit 2") && Contains(R"(Did you mean "stuck-at"?)"));
}

TEST_CASE("a copy of the theory with a new fault mode replaces it") {
  const Folder folder;
  std::string theory = command({"theory", "circuit"}).output;
  CHECK(diagnoses({full_adder, "--theory", folder.write("same.pl", theory)}) ==
        diagnoses({full_adder}));
  theory.insert(theory.find("fault_model(periodic)"), "fault_model(inverted).\n");
  theory.insert(theory.find("fault(periodic"),
                "fault(inverted, G) :- gate(G, T, Ins, Out), wire(Out, V), W is 1 - V, computes(T, "
                "Ins, W).\n");
  const std::string table = folder.write("t.csv", "a,b,cin,sum,cout\n0,0,0,1,0\n1,0,1,1,1\n");
  for (const char* engine : {"compiled", "search"}) {
    CHECK(diagnoses({full_adder, "--observations", table, "--theory",
                     folder.write("mine.pl", theory), "--faults", "inverted", "--minimal",
                     "cardinality", "--engine", engine}) == "{xor2}");
  }
  CHECK_THAT(diagnoses({full_adder, "--theory", folder.write("empty.pl", "a.")}),
             Contains("empty.pl: a theory must declare"));
}

TEST_CASE("a report can go to a file, but not over an input") {
  const Folder folder;
  CHECK(command({"diagnose", half_adder, "-o", folder.path("out.txt")}).output.empty());
  CHECK(read_text_file(folder.path("out.txt")) == command({"diagnose", half_adder}).output);
  const std::string table = folder.write("t.csv", "a\n1\n");
  CHECK(command({"diagnose", half_adder, "--observations", table, "-o", table}).exit == 2);
  CHECK(read_text_file(table) == "a\n1\n");
  CHECK(command({"diagnose", half_adder, "-o", folder.path("no/such/folder")}).exit == 2);
}

TEST_CASE("a time limit ends a diagnosis with what was found") {
  const Folder folder;
  const bool has_two_tests = GENERATE(true, false);
  std::vector<std::string> arguments = endless_diagnosis(folder, has_two_tests);
  arguments.insert(arguments.end(), {"--timeout", has_two_tests ? "1" : "0.05"});
  const Outcome outcome = command(arguments);
  CHECK(outcome.exit == 3);
  CHECK_THAT(outcome.output.substr(0, 5000),
             Contains(R"("status": "stopped")") && Contains(R"("complete": false)"));
  CHECK_THAT(outcome.messages, Contains("time limit"));
}

TEST_CASE("Ctrl-C ends a diagnosis with a report") {
  const Folder folder;
  std::vector<std::string> arguments = endless_diagnosis(folder);
  arguments.insert(arguments.begin(), CULPRIT_PROGRAM);
  arguments.insert(arguments.end(), {"-o", folder.path("report.json")});
  std::vector<char*> pointers(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), pointers.begin(),
                 [](std::string& text) { return text.data(); });
  pid_t child = 0;
  REQUIRE(posix_spawn(&child, pointers[0], nullptr, nullptr, pointers.data(), environ) == 0);
  int status = 0;
  while (
      !std::filesystem::exists(folder.path("report.json"))) {  // It is made before the work starts.
    REQUIRE(waitpid(child, &status, WNOHANG) == 0);
    usleep(1000);
  }
  kill(child, SIGINT);
  waitpid(child, &status, 0);
  CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 3));
  CHECK_THAT(read_text_file(folder.path("report.json")).substr(0, 100),
             Contains(R"("status": "stopped")"));
}

TEST_CASE("run gives an exit code for each way in which a goal can end") {
  const Folder folder;
  const std::string file =
      folder.write("p.pl", "a(1).\nspin :- spin.\ngrow(L) :- grow([x|L]), a(L).");
  CHECK(command({"run", "models/primes.chr", "-g", "primes(20)"}).output ==
        "[2,3,5,7,11,13,17,19]\n");
  CHECK(command({"run", file, "-g", "a(1)"}).exit == 0);
  CHECK(command({"run", file, "-g", "a(2)"}).exit == 1);
  CHECK(command({"run", file, "-g", "throw(up)"}).exit == 2);
  CHECK(command({"run", file, "-g", "a("}).exit == 2);
  CHECK(command({"run", file, "-g", "halt(7)"}).exit == 7);
  CHECK(command({"run", file, "-g", "spin", "--timeout", "0.05"}).exit == 3);
  CHECK(command({"run", file, "-g", "grow([])", "--memory-limit", "64M"}).exit == 3);
  const Outcome broken = command({"run", folder.write("b.pl", "a(.\nb(."), "-g", "write(ran)"});
  CHECK(broken.exit == 2);
  CHECK(broken.output.empty());
  CHECK_THAT(broken.messages, Contains("b.pl:1") && Contains("b.pl:2"));
}

TEST_CASE("bad usage is exit 2, and help is not") {
  for (const char* option : {"--limit=-1", "--timeout=0", "--memory-limit=1", "--threads=0",
                             "--minimal=few", "--fast"}) {
    CHECK(command({"diagnose", half_adder, option}).exit == 2);
  }
  CHECK(command({"theory", "weather"}).exit == 2);
  CHECK(command({"diagnose", "--help"}).exit == 0);
}

}  // namespace
}  // namespace culprit::test
