/// What a report may claim.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "base/text_file.hpp"
#include "command.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;
using nlohmann::json;

struct Verdicts {
  Folder folder;

  /// `model` is a path, or the text of a netlist.
  Outcome run(const std::string& model, const std::string& table,
              std::vector<std::string> options) const {
    options.insert(options.begin(),
                   {"diagnose", model.ends_with(".json") ? model : folder.write("m.bench", model),
                    "--observations", folder.write("seen.csv", table)});
    return command(options);
  }
  json report(const std::string& model, const std::string& table,
              std::vector<std::string> options = {}) const {
    options.insert(options.end(), {"--format", "json"});
    return json::parse(run(model, table, options).output);
  }
};

/// Buffers `a1`, `a2` and so on from the input `x`, and likewise for each further letter.
std::string chains_of(std::string_view letters, int length) {
  std::string text = "INPUT(x)\n";
  for (const char letter : letters) {
    text += fmt::format("OUTPUT({0}{1})\n{0}1 = BUF(x)\n", letter, length);
    for (int link = 2; link <= length; ++link) {
      text += fmt::format("{0}{1} = BUF({0}{2})\n", letter, link, link - 1);
    }
  }
  return text;
}

TEST_CASE_METHOD(Verdicts, "observations that could not have failed test nothing") {
  const auto [model, table, ignored] =
      GENERATE(Catch::Generators::table<std::string, std::string, std::string>(
          {{half_adder, "a,b\n0,1\n", "none"},
           {half_adder, "a,b,sum\n0,1,x\n", "none"},
           {half_adder, "a,sum\n0,1\n", "none"},
           {half_adder, "a,b,sum\n0,1,0\n", "sum"},
           {half_adder, "a,b,sum\n", "none"},
           {"models/polybox.json", "a,b,c,d,e\n3,2,2,3,3\n", "none"},
           {"models/town.json", "harbour\nfalse\n", "harbour"},
           {"models/house.json", "walls\n19\n", "walls"},
           {"models/house.json", "walls\n", "none"}}));
  INFO(table);
  const json found = report(model, table, {"--ignore", ignored});
  CHECK(found["tested"] == false);
  CHECK(found["status"] == "healthy");
  const Outcome text = run(model, table, {"--ignore", ignored});
  CHECK(text.exit == 0);
  CHECK_THAT(text.output, Contains("Nothing was tested"));
  CHECK_THAT(text.messages, Contains("seen.csv: warning:"));
}

TEST_CASE_METHOD(Verdicts, "observations that could have failed are a test") {
  CHECK(report(half_adder, "a,carry\n0,0\n")["tested"] == true);
  CHECK(report(half_adder, "sum,carry\n0,0\n")["tested"] == true);
  CHECK(report("models/polybox.json", "a,b,c,d,e,f\n3,2,2,3,3,12\n")["tested"] == true);
  CHECK(json::parse(
            command({"diagnose", "models/house.json", "--format", "json"}).output)["tested"] ==
        true);
}

TEST_CASE_METHOD(Verdicts, "a limit does not decide between equally likely diagnoses") {
  using Words = std::vector<std::string>;
  Words options = GENERATE(Words{"--minimal", "subset"}, Words{"--minimal", "subset", "--no-hints"},
                           Words{"--minimal", "cardinality"},
                           Words{"--minimal", "cost", "--no-hints"}, Words{"--faults", "stuck-at"});
  options.insert(options.end(), {"--limit", "2"});
  const json found = report(chains_of("ab", 7), "x,a7,b7\n0,1,1\n", options);
  CHECK(found["equals_covered"] == true);
  CHECK(found["suspects"].size() == 14);
  CHECK(found["suspects"][13]["probability"] == Approx(1.0 / 7));
  CHECK(found["diagnoses"].size() == 2);
  CHECK(found["diagnoses"][1]["faults"] == json{"a1", "b2"});
  CHECK_THAT(run(chains_of("ab", 7), "x,a7,b7\n0,1,1\n", options).output,
             Contains("\n49 diagnoses are equally likely"));
}

TEST_CASE_METHOD(Verdicts, "the search engine covers a tie too") {
  CHECK(report(chains_of("a", 4), "x,a4\n0,1\n", {"--engine", "search", "--limit", "2"})["suspects"]
            .size() == 4);
}

TEST_CASE_METHOD(Verdicts, "a tie that is too large to cover is said to be cut") {
  // One test gives the whole tie as one family. With two, its diagnoses are found one by one.
  const std::string once = "x,a9,b9,c9,d9,e9\n0,1,1,1,1,1\n";
  const std::string table = once + "1,0,0,0,0,0\n";
  CHECK(report(chains_of("abcde", 9), once)["equals_covered"] == true);
  CHECK(report(chains_of("abcde", 9), table)["equals_covered"] == false);
  CHECK_THAT(run(chains_of("abcde", 9), table, {"--minimal", "subset"}).output,
             Contains("At least") && Contains("too many to find them all"));
}

TEST_CASE_METHOD(Verdicts, "a report says when a hint answered") {
  const std::string model = chains_of("a", 3);
  CHECK(report(model, "x,a3\n0,1\n")["answered_by"] == "theory");
  CHECK(report(model, "x,a3\n0,1\n", {"--minimal", "cardinality"})["answered_by"] ==
        "hint: single faults");
  CHECK(report(model, "x,a3\n0,1\n", {"--minimal", "cardinality", "--no-hints"})["answered_by"] ==
        "theory");
  CHECK_THAT(run(model, "x,a3\n0,0\n", {"--stats"}).messages, Contains("A hint answered"));
}

TEST_CASE_METHOD(Verdicts,
                 "failures, probes and accounts follow a theory in which buffers invert") {
  std::string theory = command({"theory", "circuit"}).output;
  const std::string plain = "computes(buf, [Wire], Value) :- carries(Wire, Value).";
  theory.replace(theory.find(plain), plain.size(),
                 "computes(buf, Inputs, Value) :- computes(not, Inputs, Value).");
  const json found =
      report(chains_of("a", 3), "x,a3\n0,1\n0,0\n",
             {"--theory", folder.write("t.pl", theory), "--next", "--explain", "a2"});
  CHECK(
      found["failures"] ==
      json::parse(
          R"([{"observation": 2, "mismatches": [{"name": "a3", "expected": 1, "observed": 0}]}])"));
  CHECK(found["probe"]["observation"] == 2);
  CHECK(found["explanation"]["values"] ==
        json::parse(R"([{"observation": 2, "gate": "a2", "gave": 1, "due": 0}])"));
  CHECK(found["explanation"]["conflicts"][0]["gates"] == json{"a1", "a2", "a3"});
}

TEST_CASE_METHOD(Verdicts, "an input pattern is offered only if the theory agrees with the gates") {
  std::string theory = command({"theory", "circuit"}).output;
  const auto outcome = [&] {
    return json::parse(command({"diagnose", full_adder, "--theory", folder.write("t.pl", theory),
                                "--next", "--format", "json"})
                           .output)["separations"][0]["outcome"];
  };
  CHECK(outcome() == "found");
  const std::string plain = "    computes(Type, Inputs, Value),";
  theory.replace(theory.find(plain), plain.size(),
                 "( Type == or -> computes(nor, Inputs, Value) ; computes(Type, Inputs, Value) ),");
  CHECK(outcome() == "unknown");
}

TEST_CASE_METHOD(Verdicts, "what is dark and whom to ask follow the rules of a network") {
  const std::string line =
      folder.write("line.json", R"({"kind": "power", "plants": [{"id": "p", "at": "a"}],
      "nodes": ["a", "b", "c", "d", {"id": "island", "customers": 5}],
      "wires": [{"id": "w1", "from": "a", "to": "b"}, {"id": "w2", "from": "b", "to": "c"}, {"id": "w3", "from": "c", "to": "d"}]})");
  const json found =
      report(line, "a,c,island\n1,0,1\n",
             {"--rules", folder.write("r.pl", "fed(island). accounted_for(_, d, _).")});
  CHECK(found["failures"][0]["mismatches"] ==
        json::parse(R"([{"name": "c", "expected": true, "observed": false}])"));
  CHECK(found["outages"][0]["ask"]["node"] == "b");
  CHECK(found["outages"][0]["least_dark"]["nodes"] == 1);
  CHECK(!found.contains("notes"));
}

TEST_CASE_METHOD(Verdicts, "a run that the rules excuse has not failed") {
  const json found = report("models/house.json", "foundation\n99\n",
                            {"--rules", folder.write("r.pl", "as_reported.")});
  CHECK(found["status"] == "healthy");
  CHECK(found["failures"].empty());
  CHECK_THAT(found["notes"].dump(), Contains("foundation finished at 99"));
}

TEST_CASE_METHOD(Verdicts,
                 "a batch puts each job's warnings into its report, whatever the format") {
  const std::string format = GENERATE("json", "html", "text");
  const std::string model = folder.write(
      "odd.json", R"({"kind": "power", "plants": [{"id": "p", "at": "a"}], "colour": "red"})");
  const std::string list = folder.write("jobs.jsonl", R"({"id": "a", "model": "odd.json"}
      {"id": "b", "model": "odd.json"})");
  const Outcome outcome =
      command({"batch", list, "--out", folder.path("out"), "--format", format, "--threads", "1"});
  CHECK(outcome.exit == 0);
  for (const char* id : {"a", "b"}) {
    CHECK_THAT(read_text_file(folder.path(
                   fmt::format("out/reports/{}.{}", id, format == "text" ? "txt" : format))),
               Contains("colour") && Contains("there are no observations"));
  }
  const json summary = json::parse(read_text_file(folder.path("out/summary.json")));
  CHECK(summary["warnings"] == 4);
  CHECK(summary["jobs"][1]["tested"] == false);
}

TEST_CASE_METHOD(Verdicts, "a batch plans a PSPLIB file whatever the case of its extension") {
  const std::string file =
      folder.write("J30.SM", read_text_file("tests/fuzz/seeds/psplib/sample.sm"));
  CHECK_THAT(command({"batch", file, "--out", folder.path("out")}).output, Contains("1 optimal"));
}

TEST_CASE("a dash is standard output") {
  using Words = std::vector<std::string>;
  Words words = GENERATE(Words{"diagnose", full_adder}, Words{"convert", full_adder},
                         Words{"simulate", full_adder}, Words{"plan", "models/house.json"},
                         Words{"abduce", "models/lawn.pl", "-q", "wet"});
  const std::string plain = command(words).output;
  words.insert(words.end(), {"-o", "-"});
  CHECK(command(words).output == plain);
}

}  // namespace
}  // namespace culprit::test
