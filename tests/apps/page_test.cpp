#include <catch2/catch.hpp>
#include <cstdlib>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

TEST_CASE("every kind of report has a page that opens with its verdict") {
  for (auto [arguments, verdict] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"diagnose", full_adder}, "The likeliest defect is at xor1: stuck at 0"},
           {{"diagnose", "models/polybox.json"}, "2 diagnoses are equally likely"},
           {{"diagnose", "models/villages.json"}, "One outage leaves"},
           {{"plan", "models/house.json"}, "The shortest schedule takes"},
           {{"abduce", "models/lawn.pl", "-q", "wet"}, "The first explanation is"}}) {
    arguments.insert(arguments.end(), {"--format", "html"});
    const std::string page = command(arguments).output;
    CHECK_THAT(page, Contains("<h1>" + verdict) && !Contains(" src=") && !Contains("<link"));
    arguments.back() = "svg";
    CHECK_THAT(command(arguments).output, Catch::StartsWith("<svg") && Catch::EndsWith("</svg>\n"));
  }
  CHECK_THAT(command({"diagnose", full_adder, "--faults", "periodic", "--format", "dot"}).output,
             Contains(R"(label="xor1\nxor\n98.0%")") && Contains(R"(✗ sum\nwrong in 2 tests)"));
  CHECK(command({"plan", "models/house.json", "--format", "dot"}).exit == 2);
}

TEST_CASE("without Graphviz the page has its lists, and says what to install") {
  const char* old = std::getenv("PATH");
  const std::string path = old != nullptr ? old : "";
  setenv("PATH", "/nowhere", 1);
  const Outcome page = command({"diagnose", full_adder, "--format", "html"});
  const Outcome picture = command({"diagnose", full_adder, "--format", "svg"});
  setenv("PATH", path.c_str(), 1);
  CHECK_THAT(page.output, Contains("apt install graphviz") &&
                              Contains("Defects, likeliest first") && !Contains("<svg"));
  CHECK(page.exit == 0);
  CHECK(picture.exit == 2);
}

TEST_CASE("a large circuit shows the part that matters") {
  const Folder folder;
  std::string netlist = "INPUT(g0)\nOUTPUT(g3000)\n";
  for (int gate = 1; gate <= 3000; ++gate) {
    netlist += "g" + std::to_string(gate) + " = BUF(g" + std::to_string(gate - 1) + ")\n";
  }
  const std::string dot =
      command({"diagnose", folder.write("long.bench", netlist), "--observations",
               folder.write("t.csv", "g0,g9,g10\n0,0,1\n"), "--format", "dot"})
          .output;
  CHECK_THAT(dot, Contains(R"(label="g10\nbuf\n>99.9%)") && !Contains("g2000"));
}

}  // namespace
}  // namespace culprit::test
