#include <catch2/catch.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

std::string under_rules(const std::string& model, const std::string& rules) {
  const Folder folder;
  std::vector<std::string> arguments{
      model.ends_with(".json") ? model : folder.write("m.json", model), "--rules",
      folder.write("r.pl", rules)};
  std::string found = diagnoses(arguments);
  arguments.emplace_back("--no-hints");
  CHECK(diagnoses(arguments) == found);
  return found;
}

TEST_CASE("rules may bring power from the far end of a line") {
  CHECK(under_rules(R"({"kind": "power", "plants": [{"id": "p", "at": "a"}],
      "wires": [{"id": "w1", "from": "a", "to": "b"}, {"id": "w2", "from": "b", "to": "c"}],
      "observations": [{"a": false, "b": true}]})",
                    "plant(solar, c).") == "{p w1}");
}

TEST_CASE("rules may hold a step back far past the deadline") {
  CHECK(under_rules(R"({"kind": "plan", "deadline": 5, "steps": [{"id": "a", "duration": 2}]})",
                    "ic_violated :- started_by(a, 20).") == "{deadline}");
}

TEST_CASE("rules that would be passed over are refused") {
  CHECK_THAT(
      under_rules(
          R"({"kind": "plan", "steps": [{"id": "a"}, {"id": "b"}], "observations": [{"b": 1}]})",
          "after(b, a, mine)."),
      Contains("exit 2") && Contains("Add yours to the model"));
  CHECK_THAT(under_rules("models/polybox.json", "ic_violated :- faulty(m1)."),
             Contains("exit 2") && Contains("ic_violated"));
}

TEST_CASE("a name in the rules that the model lacks draws one warning") {
  const Folder folder;
  const auto warnings = [&](const char* verb, const std::string& model, const std::string& rules) {
    const std::string messages =
        command({verb, model, "--rules", folder.write("r.pl", rules)}).messages;
    return messages.empty() ? "none" : messages.substr(messages.find("r.pl"));
  };
  CHECK(
      warnings("plan", "tests/fuzz/seeds/psplib/sample.sm", "\nic_violated :- overlap('2', 3).") ==
      "r.pl:2: warning: nothing in the model is called 3. Did you mean '3'?\n");
  CHECK(warnings("diagnose", "models/temple_with_workers.json", "faulty(dedline) ==> fail.") ==
        "r.pl:1: warning: nothing in the model is called dedline. Did you mean deadline?\n");
  CHECK(warnings("diagnose", full_adder, "faulty(xor1), faulty(X) ==> X \\== or1.") == "none");
  CHECK(warnings("diagnose", "models/town.json",
                 "plant(sun, farm). faulty(sun), faulty(tie1) ==> fail.\n"
                 "accounted_for(_, _, dark) :- faulty(storm).") == "none");
}

}  // namespace
}  // namespace culprit::test
