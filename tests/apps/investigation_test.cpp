/// The public driver, as a program that embeds it would use it.
#include <catch2/catch.hpp>
#include <culprit/culprit.hpp>
#include <sstream>

#include "base/statistics.hpp"
#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

std::size_t times_grounded(Statistics& statistics) {
  const auto& entries = statistics.entries();
  const auto found = std::ranges::find(entries, "ground", &Statistics::Entry::stage);
  return found != entries.end() ? found->count : 0;
}

TEST_CASE("an investigation gives the report that the command line does") {
  const std::string file = GENERATE(std::string("models/town.json"), full_adder,
                                    "models/polybox.json", "models/temple_with_workers.json");
  Investigation investigation(Model::read(file));
  const Report report = investigation.diagnose({.defects = true});
  CHECK(report.text() == command({"diagnose", file}).output);
  CHECK(investigation.diagnose().json() ==
        command({"diagnose", file, "--next", "--format", "json"}).output);
  CHECK(report.html() == command({"diagnose", file, "--format", "html"}).output);
}

TEST_CASE("further readings and tests of a circuit do not ground the theory again") {
  Statistics statistics;
  Investigation board(Model::read(full_adder), {.faults = GENERATE("periodic", "consistent"),
                                                .hints = GENERATE(true, false)});
  board.clear_observations();
  CHECK(board.observe({{"a", 1}, {"b", 0}, {"cin", 0}, {"sum", 0}}) == 1);
  const Report first = board.diagnose();
  REQUIRE(first.diagnoses().size() == 2);
  REQUIRE(first.probe());
  board.observe({{first.probe()->name, true}}, first.probe()->observation);
  CHECK(board.diagnose().suspects().size() == 1);
  CHECK(board.observe({{"a", 1}, {"b", 1}, {"cin", 0}, {"cout", 0}}) == 2);
  CHECK(board.diagnose({.why = true}).diagnoses().front().faults.size() == 2);
  CHECK(times_grounded(statistics) == 1);
  CHECK(first.diagnoses().size() == 2);
}

TEST_CASE("a theory that counts the tests is grounded again when there are more") {
  const Folder folder;
  Investigation board(
      Model::read(half_adder),
      {.rules = {folder.write("r.pl", "ic_violated :- test(2), \\+ faulty(and0).")}});
  board.clear_observations();
  board.observe({{"a", 0}, {"b", 0}, {"sum", 0}});
  CHECK(board.diagnose().status() == Report::Status::Healthy);
  board.observe({{"a", 1}, {"b", 0}, {"sum", 1}});
  CHECK(board.diagnose().suspects().at(0).id == "and0");
}

TEST_CASE("probing a system of the user's own finds the fault with one grounding") {
  Statistics statistics;
  Investigation shop(Model::read("models/shop.json"), {.theory = "models/shop.pl"});
  const std::set<std::string> down{"storefront", "checkout", "login", "accounts"};
  Report report = shop.diagnose();
  for (int count = 0; report.probe() && count < 10; ++count, report = shop.diagnose()) {
    const Probe& probe = *report.probe();
    shop.observe({{probe.name, down.contains(probe.name) ? "down" : "up"}}, probe.observation);
  }
  REQUIRE(report.diagnoses().size() == 1);
  CHECK(report.diagnoses()[0].faults == std::vector<std::string>{"accounts"});
  CHECK(times_grounded(statistics) == 1);
}

TEST_CASE("a bad observation is refused, and changes nothing") {
  Investigation outage(Model::read("models/town.json"));
  const std::string before = outage.diagnose().json();
  CHECK_THROWS_WITH(outage.observe({{"school", false}, {"harbor", false}}),
                    Contains("Did you mean"));
  CHECK_THROWS_AS(outage.observe({{"school", "perhaps"}}), Error);
  CHECK_THROWS_AS(outage.observe({{"school", false}}, 9), Error);
  CHECK_THROWS_AS(outage.load_observations("no such file.csv"), Error);
  CHECK(outage.diagnose().json() == before);
  CHECK_THROWS_AS(Investigation(Model::read(half_adder), {.minimal = Minimal::None}), Error);
}

TEST_CASE("an investigation goes on after a stop, and a report outlives it") {
  std::stop_source stop;
  stop.request_stop();
  std::ostringstream warnings;
  std::optional<Investigation> board(std::in_place, Model::read(full_adder),
                                     DiagnoseOptions{.warnings = &warnings});
  CHECK(board->diagnose({}, stop.get_token()).status() == Report::Status::Stopped);
  const Report report = board->diagnose();
  board->clear_observations();
  const Report untested = board->diagnose();
  board.reset();
  CHECK_THAT(report.text(), Contains("xor1 is faulty"));
  CHECK(report.is_tested());
  CHECK(!untested.is_tested());
  CHECK(untested.warnings().at(0) + "\n" == warnings.str());
}

}  // namespace
}  // namespace culprit::test
