#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

/// Chains of buffers whose ends all read wrongly. Any one gate of each chain explains that.
std::vector<std::string> failing_chains(const Folder& folder, int chains, int length,
                                        std::initializer_list<std::string> more) {
  std::string netlist = "INPUT(x)\n";
  std::string header = "x";
  std::string row = "0";
  for (int chain = 0; chain < chains; ++chain) {
    std::string last = "x";
    for (int link = 1; link <= length; ++link) {
      const std::string before = std::exchange(last, fmt::format("c{}g{}", chain, link));
      netlist += fmt::format("{} = BUF({})\n", last, before);
    }
    netlist += fmt::format("OUTPUT({})\n", last);
    header += "," + last;
    row += ",1";
  }
  std::vector<std::string> arguments{"diagnose", folder.write("c.bench", netlist), "--observations",
                                     folder.write("t.csv", header + "\n" + row)};
  arguments.insert(arguments.end(), more);
  return arguments;
}

nlohmann::json advice_json(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  return nlohmann::json::parse(command(arguments).output);
}

TEST_CASE("a family is counted exactly without being listed") {
  const Folder folder;
  const nlohmann::json report =
      advice_json(failing_chains(folder, 25, 10, {"--count", "--minimal", "cardinality"}));
  CHECK(report["count"] == "1" + std::string(25, '0'));
  CHECK(report["count_exact"] == true);
  CHECK(report["complete"] == false);
  CHECK(report["families"].size() == 1);
  CHECK(report["diagnoses"].size() == 20);
  CHECK(report["suspects"].size() == 250);
  CHECK(report["suspects"].back()["probability"] == 0.1);
  CHECK_THAT(command(failing_chains(folder, 2, 3, {})).output,
             Contains("one of c0g1, c0g2, c0g3, and one of c1g1, c1g2, c1g3  (9 diagnoses)"));
}

TEST_CASE("threads share the search for one faulty gate, and find the same") {
  const Folder folder;
  const auto report = [&](const char* threads) {
    return advice_json(
        failing_chains(folder, 1, 900, {"--minimal", "cardinality", "--threads", threads}));
  };
  CHECK(report("3")["count"] == 900);
  CHECK(report("3") == report("1"));
  const std::string tests = folder.path("board.csv");
  for (const char* seed : {"1", "2", "3"}) {
    command({"simulate", "models/multiplier.json", "--random-faults", "1", "--seed", seed,
             "--tests", "3", "-o", tests});
    CHECK(diagnoses({"models/multiplier.json", "--observations", tests, "--minimal", "cardinality",
                     "--limit", "0"}) ==
          diagnoses({"models/multiplier.json", "--observations", tests, "--minimal", "cardinality",
                     "--limit", "0", "--no-hints"}));
  }
}

TEST_CASE("the best probe halves a chain, whose gates no input pattern tells apart") {
  const Folder folder;
  const nlohmann::json report = advice_json(failing_chains(folder, 1, 8, {"--next"}));
  CHECK(report["probe"] == nlohmann::json{{"wire", "c0g4"}, {"observation", 1}, {"bits", 1.0}});
  CHECK(report["separations"][0]["outcome"] == "impossible");
}

TEST_CASE("the interview narrows a chain to one gate") {
  const Folder folder;
  const std::vector<std::string> arguments = failing_chains(folder, 1, 8, {"--interactive"});
  const Outcome outcome = command(arguments, "0\nperhaps\n1\n0\n");
  CHECK_THAT(outcome.messages,
             Contains("What is c0g4") && Contains("What is c0g6") && Contains("What is c0g5"));
  CHECK_THAT(outcome.output, Contains("The only minimal diagnosis is that c0g6 is faulty."));
  CHECK_THAT(command(arguments, "?\n0\nq\n").output, Contains("5 diagnoses are equally likely"));
  CHECK_THAT(command(arguments, "").output, Contains("8 diagnoses are equally likely"));
  CHECK_THAT(command(failing_chains(folder, 1, 8, {"--interactive", "--limit", "1"})).messages,
             Contains("What is c0g4"));
}

TEST_CASE("the interview asks about a power network too") {
  const Outcome outcome = command({"diagnose", "models/town.json", "--interactive"}, "no\nq\n");
  CHECK_THAT(outcome.messages, Contains("What is school? [false, true,"));
  CHECK_THAT(outcome.output, Contains("patrol the segment a2, a3\n"));
}

TEST_CASE("a diagnosis is explained by its values and its conflicts") {
  CHECK_THAT(command({"diagnose", full_adder, "--why"}).output,
             Contains("test 3: xor1 gave 0, where its inputs call for 1") &&
                 Contains("Test 3 needs a fault among xor1 and xor2."));
  CHECK_THAT(command({"diagnose", full_adder, "--explain", "or1,xor2"}).output,
             Contains("test 4: or1 gave 0, where its inputs call for 1"));
  CHECK_THAT(command({"diagnose", full_adder, "--explain", "xor2"}).output,
             Contains("it does not explain test 4"));
  CHECK_THAT(command({"diagnose", full_adder, "--explain", "xor3"}).messages,
             Contains("Did you mean"));
}

TEST_CASE("an explanation heeds the fault model and the rules") {
  const Folder folder;
  CHECK_THAT(command({"diagnose", full_adder, "--explain", "xor2", "--faults", "stuck-at",
                      "--observations", folder.write("t.csv", "a,b,cin,sum\n0,0,0,1\n0,0,1,0\n")})
                 .output,
             Contains("It is no diagnosis"));
  CHECK_THAT(command({"diagnose", full_adder, "--explain", "xor1", "--rules",
                      folder.write("r.pl", "faulty(xor1) ==> fail.")})
                 .output,
             Contains("It is no diagnosis"));
}

TEST_CASE("behaviours that no test has exercised are named") {
  const nlohmann::json report =
      advice_json({"diagnose", full_adder, "--faults", "consistent", "--next"});
  std::map<std::string, nlohmann::json> unseen;
  for (const nlohmann::json& each : report["unexercised"]) {
    unseen[each["gate"]] = each["inputs"];
  }
  CHECK(nlohmann::json(unseen) == nlohmann::json::parse(R"({"or1": ["11"]})"));
}

TEST_CASE("simulated faults are found again") {
  const Folder folder;
  const std::string tests = folder.path("t.csv");
  const auto found = [&](std::vector<std::string> options) {
    options.insert(options.begin(),
                   {"simulate", full_adder, "--tests", "70", "--all-wires", "-o", tests});
    REQUIRE(command(options).exit == 0);
    return diagnoses({full_adder, "--observations", tests});
  };
  CHECK(found({}) == "{}");
  CHECK(found({"--fault", "and2=0", "--fault", "xor1"}) == "{and2 xor1}");
  const std::string injected = found({"--random-faults", "1"});
  CHECK_THAT(command({"simulate", full_adder, "--random-faults", "1"}).messages,
             Contains(injected.substr(1, injected.size() - 2)));
  CHECK(command({"simulate", full_adder, "--fault", "nand9"}).exit == 2);
}

TEST_CASE("statistics name the stages, away from the report") {
  const Outcome outcome = command({"diagnose", full_adder, "--stats"});
  CHECK_THAT(outcome.messages, Contains("ground") && Contains("solve") && Contains("total"));
  CHECK(outcome.output == command({"diagnose", full_adder}).output);
}

}  // namespace
}  // namespace culprit::test
