/// `diagnose --defects` and `simulate`, as a user runs them.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;
using Arguments = std::vector<std::string>;

class Tester {
 public:
  std::string model = "models/multiplier.json";
  const Folder folder;
  const std::string tests = folder.path("tests.csv");

  Outcome run(Arguments arguments, const Arguments& more) const {
    arguments.insert(arguments.end(), more.begin(), more.end());
    return command(arguments);
  }
  Outcome simulate(const Arguments& more) const {
    return run({"simulate", model, "--tests", "200", "-o", tests}, more);
  }
  Outcome diagnose(const Arguments& more) const {
    return run({"diagnose", model, "--observations", tests}, more);
  }
  nlohmann::json rank(Arguments more = {}) const {
    more.insert(more.end(), {"--defects", "--format", "json"});
    return nlohmann::json::parse(diagnose(more).output);
  }
  /// With a probability of 0 if it is no suspect.
  static nlohmann::json suspect(const nlohmann::json& report, const std::string& id) {
    for (const nlohmann::json& each : report["suspects"]) {
      if (each["id"] == id) {
        return each;
      }
    }
    return {{"probability", 0}};
  }
};

TEST_CASE_METHOD(Tester, "a defect of each mode is found, and named as it was put in") {
  for (const std::string defect : {"stuck at 0", "pin 2 (w103) stuck at 1", "acts as nor",
                                   "bridged: follows w20", "sometimes stuck at 1"}) {
    INFO(defect);
    REQUIRE(simulate({"--fault", "row3_col2_sum=" + defect}).exit == 0);
    const nlohmann::json report = rank();
    const nlohmann::json found = suspect(report, "row3_col2_sum");
    CHECK(found["defect"] == defect);
    CHECK(found["probability"] > 0.1);
    CHECK(found["explains"] == report["failures"].size());
    CHECK((found["contradicts"] > 0) == defect.starts_with("sometimes"));
    CHECK(found["pin"] == (defect.starts_with("pin") ? nlohmann::json(2) : nlohmann::json()));
    CHECK(report["defect_count"] == 1);
  }
}

TEST_CASE_METHOD(Tester, "several defects are found, alike on any number of threads") {
  simulate({"--fault", "row3_col2_sum=0", "--fault", "row5_col4_sum=1", "--fault",
            "row2_col6_half=bridge"});
  const nlohmann::json report = rank({"--threads", "1", "--next"});
  CHECK(report["defect_count"] == 3);
  for (const char* gate : {"row3_col2_sum", "row5_col4_sum", "row2_col6_half"}) {
    CHECK(suspect(report, gate)["probability"] > 0.1);
  }
  CHECK(rank({"--threads", "3", "--next"}) == report);
}

TEST_CASE_METHOD(Tester, "a mode from the user's rules is ranked like the others") {
  const std::string near = folder.write("near.pl", R"(
      defect_mode(neighbour, 30).
      defect(neighbour, row3_col2_sum, xor([right, wire(w20)]), ['coupled to', w20]).)");
  simulate({"--rules", near, "--fault", "row3_col2_sum=neighbour"});
  CHECK(suspect(rank(), "row3_col2_sum")["mode"] == "other");
  const nlohmann::json leader = rank({"--rules", near})["suspects"][0];
  CHECK(leader["defect"] == "coupled to w20");
  CHECK(leader["probability"] > 0.99);
}

TEST_CASE_METHOD(Tester, "a rule about defects that makes no sense is refused") {
  simulate({"--fault", "row3_col2_sum=0"});
  for (const auto& [rules, message] :
       {std::pair{"defect(stuk, _, 0, []).", "Did you mean"},
        {"defect(stuck, _, wire(nowhere), []).", "is no wire of the circuit"},
        {"defect(stuck, _, pin(9), []).", "is none of its"},
        {"defect(stuck, _, own([]), []).", "one value for each pin"},
        {"defect(stuck, _, and(0), []).", "is not a list"},
        {"defect(stuck, _, _, []).", "is not a value"},
        {"defect(stuck, _, X, []) :- X = not(X).", "more than 100 deep"},
        {"defect_mode(stuck, -1).", "a number of 0 or more"}}) {
    const Outcome outcome = diagnose({"--defects", "--rules", folder.write("r.pl", rules)});
    CHECK(outcome.exit == 2);
    CHECK_THAT(outcome.messages, Contains(message));
  }
  CHECK_THAT(command({"diagnose", "models/town.json", "--defects"}).messages,
             Contains("only for circuits"));
  CHECK(command({"diagnose", "models/polybox.json", "--defects"}).exit == 2);
}

TEST_CASE_METHOD(Tester, "gates that no test can tell apart are one group, which a probe splits") {
  model = folder.write("c.bench",
                       "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\n"
                       "p = XOR(a, b)\nq = NOT(p)\nr = BUF(q)\ny = XOR(r, c)\nz = AND(a, b)\n");
  simulate({"--fault", "q=0"});
  const nlohmann::json report = rank({"--next"});
  CHECK(suspect(report, "p")["group"] == suspect(report, "q")["group"]);
  CHECK(suspect(report, "p")["defect"] == "stuck at 1");
  CHECK(suspect(report, "input:c")["group"] != suspect(report, "q")["group"]);
  CHECK(report["probe"]["wire"] == "q");
  CHECK_THAT(diagnose({}).output, Contains("one of 4 that no test can tell apart"));
  const std::string rules =
      folder.write("r.pl", "faulty(p) ==> fail.\nabducible_prior(faulty(r), 0).");
  CHECK(suspect(rank({"--rules", rules}), "p")["probability"] == 0);
  CHECK(suspect(rank({"--rules", rules}), "r")["probability"] == 0);
  CHECK_THAT(
      command({"diagnose", model, "--observations", tests, "--defects", "--interactive"}, "0\n0\n")
          .output,
      Contains("The likeliest defect is at q: stuck at 0"));
}

TEST_CASE_METHOD(Tester, "inputs and both sides of a scan cell are suspects") {
  model = folder.write("c.bench",
                       "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\nq = DFF(d)\n"
                       "d = XOR(a, b)\ny = XOR(d, q)\nz = XOR(a, q)\n");
  for (const auto& [id, defect] : {std::pair<std::string, std::string>{"input:a", "stuck at 1"},
                                   {"q", "stuck at 0"},
                                   {"q", "its input stuck at 1"}}) {
    simulate({"--fault", fmt::format("{}={}", id, defect)});
    const nlohmann::json leader = rank()["suspects"][0];
    CHECK(leader["id"] == id);
    CHECK(leader["defect"] == defect);
  }
}

TEST_CASE_METHOD(Tester, "the ranking says what it passes over") {
  model = half_adder;
  folder.write("tests.csv", "a,b,sum,carry\n1,1,1,1\n1,,1,0\n");
  CHECK_THAT(rank()["notes"].dump(), Contains("Unknown inputs leave 2 readings open"));
  folder.write("tests.csv", "a,b,sum,carry\n1,,1,1\n");
  CHECK_THAT(rank()["notes"].dump(), Contains("there is no ranking of defects"));
  folder.write("tests.csv", "a,b,sum,carry\n1,1,1,1\n1,1,1,1\n1,1,0,1\n");
  const nlohmann::json report = rank(
      {"--rules", folder.write("r.pl", "defect_mode(intermittent, 0).\ndefect_mode(other, 0).")});
  CHECK(report["unexplained_readings"] == 1);
  CHECK(suspect(report, "xor0")["explains"] == 2);
  CHECK(suspect(report, "xor0")["contradicts"] == 1);
  CHECK_THAT(report["notes"].dump(), Contains("The closest leaves 1 reading wrong"));
  CHECK_THAT(diagnose({"--defects", "--rules", folder.path("r.pl")}).output,
             Contains("\nNo set of defects was found that gives every reading."));
}

TEST_CASE_METHOD(Tester, "a site that looked stuck at first is tried as intermittent") {
  model = folder.write("c.bench",
                       "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny=NAND(a,b)\nz=NAND(a,b)\n");
  folder.write("tests.csv", "a,b,y,z\n0,0,0,0\n1,0,1,0\n1,1,0,1\n1,1,0,1\n0,0,0,0\n1,1,0,0\n");
  CHECK(rank()["unexplained_readings"] == 0);
}

TEST_CASE_METHOD(Tester, "a latch without a name goes by its output") {
  model = folder.write("c.blif", ".inputs a\n.outputs y\n.latch a q 0\n.names q y\n0 1\n");
  simulate({"--fault", "q=1"});
  CHECK(suspect(rank(), "q")["defect"] == "stuck at 1");
}

TEST_CASE_METHOD(Tester, "the ranking does not hide what the minimal sets show") {
  model = half_adder;
  folder.write("tests.csv", "a,b,sum,carry\n1,1,1,1\n1,1,0,1\n");
  const Outcome outcome = diagnose({"--defects", "--faults", "stuck-at"});
  CHECK(outcome.exit == 1);
  CHECK_THAT(outcome.output, Contains("No set of faulty gates explains") && Contains("Defects,"));
  folder.write("tests.csv", "a,b,sum,carry\n1,1,1,1\n1,,1,1\n");
  CHECK_THAT(diagnose({}).output, !Contains("Defects,"));
  CHECK(rank()["diagnoses"][0]["proved_consistent"] == false);
}

TEST_CASE_METHOD(Tester, "a mode that no site has draws a warning") {
  simulate({"--fault", "row3_col2_sum=0"});
  const std::string rules = folder.write("r.pl", "defect_mode(odd, 1).\ndefect(odd, 16, 0, []).");
  CHECK_THAT(rank({"--rules", rules})["warnings"].dump(),
             Contains("no site a defect of the mode odd"));
}

TEST_CASE("text leads with the ranking, unless the options ask for minimal sets") {
  const std::string text = command({"diagnose", full_adder}).output;
  CHECK(text.find("Defects, likeliest first") < text.find("Diagnoses, likeliest first"));
  CHECK_THAT(text, Contains("Diagnoses, likeliest first"));
  CHECK_THAT(command({"diagnose", full_adder, "--defects"}).output, !Contains("Diagnoses,"));
  CHECK_THAT(command({"diagnose", full_adder, "--faults", "periodic"}).output,
             !Contains("Defects,"));
  CHECK_THAT(command({"diagnose", full_adder, "--minimal", "subset"}).output,
             !Contains("Defects,"));
  CHECK_THAT(command({"diagnose", full_adder, "--defects", "--engine", "search"}).output,
             !Contains("search engine"));
  CHECK_THAT(command({"diagnose", full_adder, "--format", "json"}).output, !Contains("defect"));
}

TEST_CASE_METHOD(Tester, "simulate takes patterns, and reports their coverage") {
  const std::string patterns = folder.write("p.csv", "a,b,sum\n1,1,1\n0,,\n");
  const Outcome outcome =
      command({"simulate", half_adder, "--patterns", patterns, "--fault", "and0=0"});
  CHECK(outcome.output == "a,b,sum,carry\n1,1,0,0\n0,,,0\n");
  CHECK_THAT(outcome.messages,
             Contains("Fault coverage of 2 patterns") && Contains("stuck: 5 of 8"));
  CHECK_THAT(command({"simulate", half_adder, "--coverage"}).messages,
             Contains("100.0%  stuck: 8 of 8") && Contains("of a sample of"));
  CHECK_THAT(simulate({"--random-faults", "1", "--mode", "pin"}).messages, Contains(" is: pin "));
  CHECK_THAT(simulate({"--fault", "row3_col2_sum=rusty"}).messages,
             Contains("one of the modes stuck, pin"));
}

}  // namespace
}  // namespace culprit::test
