#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "base/text_file.hpp"
#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

/// The facts of `t/2`, and then the messages.
std::string facts_of(const std::string& table) {
  const Folder folder;
  const Outcome outcome =
      command({"run", folder.write("p.pl", ""), "--facts", "t=" + folder.write("t.csv", table),
               "-g", "forall(t(A, B), print(A/B))"});
  return outcome.output + outcome.messages;
}

TEST_CASE("a table gives the same facts however it was saved") {
  const std::string table = GENERATE(
      "part,mass\n\"bolt, m4\",2.5\nNut,1200\n", "\uFEFFpart;mass\r\nbolt, m4;2,5\r\nNut;1.200\r\n",
      "Parts in stock\nMay\n\npart\tmass\nbolt, m4\t 2.50\n\nNut\t1,200",
      "Parts;;\n;;\npart;mass;\n\"bolt, m4\";+2.5;\nNut;1200;\n",
      "part|mass\nbolt, m4|25e-1\nNut|1200");
  CHECK(facts_of(table) == "'bolt, m4'/2.5'Nut'/1200");
}

TEST_CASE("a cell is a number or an atom, and is never read as Prolog") {
  CHECK(facts_of("a,b\n007,X\n12E4,halt(3)\n0x1F,\n2024-01-05,:- halt\n") ==
        "'007'/'X''12E4'/'halt(3)''0x1F'/'''2024-01-05'/':- halt'");
}

TEST_CASE("what is doubtful or wrong in a table is named with its line") {
  for (const auto& [table, message] : std::vector<std::array<std::string, 2>>{
           {"a;b\nx;1.000\n", R"(t.csv:2: "1.000" in the column "b" may be 1.000 or 1000)"},
           {"a,b\nx,1\ny,2,3\nz,4\n", "t.csv:3: this row has 3 cells"},
           {"a,b\nx,1\ny\n", "t.csv:3: warning: this row is shorter"},
           {"x,1\ny,2\n", "t.csv:1: warning: this row is taken as the header"},
           {"a,b\nx,1\ny,n/a\nz,2\n", R"(t.csv:3: warning: "n/a" is read as a name)"},
           {"a,b\nx,1\nTotal,1\n", "t.csv:3: warning: this row looks like a total"},
           {"a,b\nx,1.0e999\n", "t.csv:2: the number"},
           {"a,b\n", "warning: there are no rows"}}) {
    CHECK_THAT(facts_of(table), Contains(message));
  }
  CHECK_THAT(command({"run", "models/lawn.pl", "--facts", "t.csv"}).messages,
             Contains("NAME=FILE"));
  CHECK_THAT(
      command({"run", "models/lawn.pl", "--facts", "sort=models/garage/faults.csv"}).messages,
      Contains("sort/2 is built in"));
}

TEST_CASE("a table may give known abducibles and priors, and one that no rule uses is named") {
  const Folder folder;
  const std::string theory = folder.write(
      "t.pl", ":- abducible on/1, a/0, b/0.\n:- dynamic seen/1.\nq :- on(x), on(y), (a ; b).");
  const std::string priors = folder.write("p.csv", "what,prior\na,0\nc,0.1\n");
  const Outcome outcome = command({"abduce", theory, "-q", "q, \\+ seen(_)", "--facts",
                                   "on=" + folder.write("on.csv", "machine\nx\n"), "--facts",
                                   "abducible_prior=" + priors, "--facts", "seen=" + priors});
  CHECK_THAT(outcome.output, Catch::StartsWith("  1. b, on(y)  (cost 2)\n\n"));
  CHECK_THAT(outcome.messages,
             Contains("p.csv:3: warning: abducible_prior/2 has no effect on c/0") &&
                 Contains("seen/2, which no rule uses") && !Contains("on/1"));
}

TEST_CASE("one theory over a folder of tables is a batch, which notices a changed table") {
  const Folder folder;
  std::filesystem::copy("models/garage", folder.path("g"),
                        std::filesystem::copy_options::recursive);
  std::filesystem::rename(folder.path("g/causes.csv"), folder.path("g/cars/causes.csv"));
  const auto run = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(),
                     {"--theory", folder.path("g/garage.pl"), "-q", "explained", "--facts",
                      "fault=" + folder.path("g/faults.csv"), "--facts",
                      "causes=" + folder.path("g/cars/causes.csv"), "--out", folder.path("out")});
    std::string text = command(arguments).messages;
    const auto summary = nlohmann::json::parse(read_text_file(folder.path("out/summary.json")));
    for (const nlohmann::json& job : summary["jobs"]) {
      text += job["id"].get<std::string>() + ":" + job["result"].get<std::string>() + " ";
    }
    return text;
  };
  const std::vector<std::string> each{"batch", folder.path("g/cars"), "--each", "finding"};
  CHECK(run(each) ==
        "Ran 2 jobs, and kept 0 from before.\ntaxi:faulty(alternator) van:faulty(starter) ");
  folder.write("g/cars/van.csv", "sign,state\nno_crank,present\n");
  CHECK(run(each) ==
        "Ran 1 job, and kept 1 from before.\ntaxi:faulty(alternator) van:faulty(battery) ");
  folder.write("g/faults.csv",
               "fault,prior\nbattery,0.1\nstarter,0.2\nalternator,0.1\nfuel_pump,0.1\n");
  CHECK(run(each) ==
        "Ran 2 jobs, and kept 0 from before.\ntaxi:faulty(alternator) van:faulty(starter) ");

  // A job's own table takes the place of the shared one of that name.
  folder.write("g/old.csv", "fault,prior\nbattery,0.4\nstarter,0\n");
  const std::string list =
      folder.write("g/jobs.jsonl", R"({"id": "a", "facts": "finding=cars/van.csv"}
      {"id": "b", "facts": ["finding=cars/van.csv", "fault=old.csv"]})");
  CHECK_THAT(run({"batch", list}), Catch::EndsWith("a:faulty(starter) b:faulty(battery) "));
  CHECK_THAT(run({"batch", folder.path("g/cars")}), Contains("--each NAME"));
}

TEST_CASE("a fault in a CSV or JSON file that a program reads is named with its line") {
  const Folder folder;
  const std::string program =
      folder.write("p.pl", ":- use_module([library(csv), library(http/json)]).");
  const auto outcome = [&](const std::string& goal, const std::string& name,
                           const std::string& text) {
    const Outcome done = command(
        {"run", program, "-g", "F = '" + folder.write(name, text) + "', " + goal + ", print(T)"});
    return done.output + done.messages;
  };
  CHECK(outcome("csv_read_file(F, T)", "t.tsv",
                std::string("\xFF\xFE"
                            "a\0\t\0"
                            "1\0\r\0",
                            10)) == "[row(a,1)]");
  CHECK(outcome("csv_write_file(F, [r('a\\nb', 1), r(c, 2)]), findall(L, csv_read_file_row(F, _, "
                "[line(L)]), T)",
                "t.csv", "") == "[1,3]");
  CHECK(outcome("csv_read_file(F, T)", "t.csv", "a,b\n\n1,2\n\n") == "[row(a,b),row(1,2)]");
  CHECK_THAT(outcome("csv_read_file(F, T)", "t.csv", "a\n\"b\nc\n"), Contains("t.csv:2"));
  CHECK(outcome("open(F, read, S), json_read(S, T)", "t.json", R"("\ud83d\ude00")") == "😀");
  CHECK_THAT(outcome("open(F, read, S), json_read(S, T)", "t.json", "[1,\n2\n3,\n4]"),
             Contains("t.json:3"));
}

}  // namespace
}  // namespace culprit::test
