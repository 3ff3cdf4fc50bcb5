#include "apps/data/csv.hpp"

#include <catch2/catch.hpp>

#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

TEST_CASE("every short name that is written as a cell reads back") {
  std::vector<std::string> names{""};
  for (std::size_t next = 0; names[next].size() < 4; ++next) {
    for (const char letter : std::string_view(" a'=\",;\t\n")) {
      names.push_back(names[next] + letter);
    }
  }
  std::erase_if(names, [](const std::string& name) { return trimmed(name).empty(); });
  names.emplace_back("\u00A0a\u200B");
  for (const std::string& name : names) {
    const std::vector<data::CsvRow> rows =
        data::parse_csv(data::csv_cell(name) + ",z\n1,0\n", "t.csv",
                        [&](std::string_view cell) { return cell == name || cell == "z"; });
    REQUIRE(rows.front().cells == std::vector<std::string>{name, "z"});
  }
}

TEST_CASE("spaces inside quotes tell two wires apart, and otherwise do no harm") {
  const Folder folder;
  const std::string model = folder.write("m.json", R"({"kind": "circuit", "inputs": ["a"],
    "outputs": ["a "], "components": [{"id": "g", "type": "not", "inputs": ["a"], "output": "a "}]})");
  const std::string table =
      folder.write("t.csv", command({"simulate", model, "--fault", "g=1"}).output);
  CHECK(diagnoses({model, "--observations", table}) == "{g}");
  CHECK(diagnoses({model, "--observations", table, "--ignore", "a "}) != "{g}");
  CHECK(
      diagnoses({half_adder, "--observations",
                 folder.write("u.csv", "\" a \", \"b\" ,sum,carry\n\" 1 \",1,\"1 \",\" ? \"\n")}) ==
      "{xor0}");
}

}  // namespace
}  // namespace culprit::test
