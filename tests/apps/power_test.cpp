#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "apps/kinds/power/diagnose.hpp"
#include "base/text_file.hpp"
#include "command.hpp"
#include "subsets.hpp"
#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;
using power::Call;
using power::Network;

Network random_network() {
  const auto prior = []() -> std::optional<double> {
    return one_in(4) ? std::optional(std::array{0.0, 0.2, 0.6}[below(3)]) : std::nullopt;
  };
  Network network;
  const std::size_t count = between(2, 8);
  for (std::size_t node = 0; node < count; ++node) {
    network.nodes.push_back(fmt::format("n{}", node));
    network.customers.push_back(static_cast<std::int64_t>(below(5)));
  }
  for (std::size_t wire = 1, last = count + below(3); wire < last; ++wire) {
    const graph::Edge ends = wire < count ? graph::Edge{wire - 1 - below(wire), wire}
                                          : graph::Edge{below(count), below(count)};
    network.wires.push_back({fmt::format("w{}", wire), ends, one_in(10), prior()});
  }
  for (std::size_t plant = 0, last = between(1, 3); plant < last; ++plant) {
    network.plants.push_back({fmt::format("p{}", plant), plant == 0 ? 0 : below(count),
                              plant > 0 && one_in(2) ? std::optional(below(plant)) : std::nullopt,
                              prior()});
  }
  return network;
}

/// Spreads power until nothing changes.
std::vector<bool> lit_nodes(const Network& network, const Ids& faulty) {
  std::vector<bool> lit(network.nodes.size());
  for (const power::Plant& plant : network.plants) {
    const bool is_wanted =
        !plant.backup_for || faulty.contains(network.plants[*plant.backup_for].id);
    lit[plant.node] = lit[plant.node] || (is_wanted && !faulty.contains(plant.id));
  }
  for (std::size_t round = 0; round < lit.size(); ++round) {
    for (const power::Wire& wire : network.wires) {
      if (!wire.is_open && !faulty.contains(wire.id) &&
          (lit[wire.ends.from] || lit[wire.ends.to])) {
        lit[wire.ends.from] = lit[wire.ends.to] = true;
      }
    }
  }
  return lit;
}

/// The failed calls, and where all diagnoses are listed, the most customers that one leaves dark.
std::string check_darkness(const Network& network, const std::vector<Call>& calls,
                           const report::DiagnosisReport& report, const std::string& text) {
  const std::vector<bool> healthy = lit_nodes(network, {});
  const auto failed = std::ranges::count_if(
      calls, [&](const Call& call) { return healthy[call.node] != call.has_power; });
  std::size_t most = 0;
  for (const Diagnosis& diagnosis : report.diagnoses) {
    const std::vector<bool> lit =
        lit_nodes(network, {diagnosis.faults.begin(), diagnosis.faults.end()});
    std::size_t dark = 0;
    for (std::size_t node = 0; node < lit.size(); ++node) {
      dark += healthy[node] && !lit[node] ? static_cast<std::size_t>(network.customers[node]) : 0;
    }
    most = std::max(most, dark);
  }
  std::size_t found = 0;
  for (const power::Outage& outage :
       dynamic_cast<const power::PowerDetails&>(*report.details).outages) {
    found += static_cast<std::size_t>(outage.most_dark.customers);
  }
  return disagreement(
      text,
      fmt::format("{} failed, {} dark", report.failures.size(), report.is_complete ? found : most),
      fmt::format("{} failed, {} dark", failed, most));
}

std::string check_network() {
  const Network network = random_network();
  Priors priors;
  Ids broken;
  std::string text;
  for (const power::Wire& wire : network.wires) {
    priors[wire.id] = wire.is_open ? 0 : wire.prior.value_or(0.01);
    text += fmt::format("{} {}-{} open {} prior {}\n", wire.id, wire.ends.from, wire.ends.to,
                        wire.is_open, priors[wire.id]);
    broken.insert(one_in(4) ? wire.id : "");
  }
  for (const power::Plant& plant : network.plants) {
    priors[plant.id] = plant.prior.value_or(0.01);
    text += fmt::format("{} at {} for {} prior {}\n", plant.id, plant.node,
                        plant.backup_for.value_or(9), priors[plant.id]);
    broken.insert(one_in(5) ? plant.id : "");
  }
  std::vector<Call> calls;
  const std::vector<bool> lit = lit_nodes(network, broken);
  for (std::size_t count = between(1, 6); calls.size() < count;) {
    const std::size_t node = below(lit.size());
    const Call& call =
        calls.emplace_back(Call{fmt::format("report:{}", calls.size()), calls.size() + 1, node,
                                lit[node] != one_in(10), one_in(7) ? 0.1 : 0});
    priors[call.id] = call.doubt;
    text += fmt::format("{} n{} {} doubt {}\n", call.id, node, call.has_power, call.doubt);
  }
  const auto explains = [&](const Ids& faulty) {
    const std::vector<bool> now = lit_nodes(network, faulty);
    return std::ranges::all_of(calls, [&](const Call& call) {
      return now[call.node] == call.has_power || faulty.contains(call.id);
    });
  };
  const Subsets subsets(priors, explains);
  const investigation::Options options = random_options();
  report::DiagnosisReport report = blank_report(options);
  power::NetworkDiagnoser(network, options).diagnose(calls, {}, report);
  std::string fault = subsets.compare(report, options, text);
  fault += check_darkness(network, calls, report, text);
  if (report.status == report::DiagnosisReport::Status::Unexplained) {
    for (const Call& call : calls) {
      priors[call.id] = 0.1;
    }
    fault += Subsets(priors, explains).check_conflict(report, "report:", text);
  }
  return fault;
}

TEST_CASE("power networks are diagnosed as brute force does it, with and without hints") {
  CHECK_THAT(find_counterexample(400, check_network), Catch::Equals(""));
}

TEST_CASE("outages are reported one by one, with segments, customers and what to do next") {
  CHECK(command({"diagnose", "models/town.json"}).output == R"(town feeder: 11 nodes, 4 reports.
2 independent outages leave 238 to 553 customers dark.

Outage 1, with 230 to 545 customers dark:
  Reported dark: harbour.
  100.0%  patrol the segment a2, a3, a4, a5
  Ask next at school: the chance that it is dark is 60.2%.

Outage 2, with 8 customers dark:
  Reported dark: farm.
  100.0%  b4, the wire from park to farm

Once a2, a3, a4, a5 and b4 are isolated:
  close tie1 to bring back 230 customers
  close tie2 to bring back 210 customers

All this considers connectivity only, and not load or voltage.
)");
  CHECK(diagnoses({"models/town.json", "--minimal", "cost"}) == "{a3 b4}");
}

TEST_CASE("reports that conflict are named, and one with a reliability may be false") {
  const Folder folder;
  const std::string model = "models/villages.json";
  const Outcome outcome = command(
      {"diagnose", model, "--observations", folder.write("a.csv", "north,crag,elm\n0,1,1\n")});
  CHECK(outcome.exit == 1);
  CHECK_THAT(outcome.output,
             Contains("crag has power") && Contains("north has no power") && !Contains("elm"));
  CHECK(diagnoses({model, "--observations",
                   folder.write("b.csv", "north,crag,reliability\n0,,90%\n,1,\n")}) ==
        "{report:north}");
  CHECK_THAT(
      diagnoses({model, "--observations", folder.write("c.csv", "north,reliability\n0,2\n")}),
      Contains("c.csv:2"));
  CHECK(diagnoses({model, "--observations", folder.write("d.csv", "hub,elm\n0,1\n")}) ==
        "{hydro w7}");
  CHECK(diagnoses({model, "--rules", folder.write("r.pl", "faulty(w4) ==> faulty(w9).")}) ==
        "{w4 w9} {w5 w6}");
}

TEST_CASE("a faulty network is refused with the id, and a dead node draws a warning") {
  const Folder folder;
  const auto messages = [&](const std::string& plants, const std::string& more = "") {
    return command(
               {"check",
                folder.write("m.json", R"({"kind": "power", "plants": [)" + plants +
                                           R"(], "wires": [{"id": "w", "from": "a", "to": "b"})" +
                                           more + "]}")})
        .messages;
  };
  const std::string plant = R"({"id": "p", "at": "a"})";
  CHECK(messages(plant).empty());
  CHECK_THAT(messages(R"({"id": "p", "at": "zz"})"),
             Contains(R"(plants[0] (p): the node "zz" is unknown)"));
  CHECK_THAT(messages(R"({"id": "w", "at": "a"})"), Contains(R"(the id "w" is used twice)"));
  CHECK_THAT(
      messages(
          R"({"id": "p", "at": "a", "backup_for": "q"}, {"id": "q", "at": "b", "backup_for": "p"})"),
      Contains("in a circle") && Contains("\"p\"") && Contains("\"q\""));
  CHECK_THAT(messages(plant, R"(, {"id": "t", "from": "b", "to": "c", "open": true})"),
             Contains(R"(warning: even when nothing is faulty, there is no power at "c")"));
}

TEST_CASE("MATPOWER cases are read as MATLAB would, or refused") {
  const Folder folder;
  const std::string grid = R"(function mpc = tiny   % it's small
mpc.bus = [ 10 3 12/sqrt(3)
  20, 1, 0;  30 1 ...
  0 ];
%{
mpc.gen = [];
%}
mpc.gen = [ 20 0 0 0 0 0 0 0; 10 0 0 0 0 0 0 1 ];
mpc.branch = [
  10 20 0 0 0 0 0 0 0 0 1;
  10 20 0 0 0 0 0 0 0 0 1
  20 30 0 0 0 0 0 0 0 0 1; % 30 10
  30 10 0 0 0 0 0 0 0 0 0;
];
mpc.bus_name = { 'a; % ]'; };
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;
)";
  const std::string calls = folder.write("c.csv", "30\n0\n");
  const auto with = [&](const std::string& more) {
    return diagnoses({folder.write("g.m", grid + more), "--observations", calls});
  };
  CHECK(with("") == "{branch3} {gen2} {branch1 branch2}");
  REQUIRE(command({"convert", folder.path("g.m"), "-o", folder.path("g.json")}).exit == 0);
  CHECK(diagnoses({folder.path("g.json"), "--observations", calls}) == with(""));
  CHECK_THAT(with("mpc.branch(4, BR_STATUS) = 1;"), Contains("g.m:17") && Contains("may change"));
  CHECK_THAT(with("mpc.dcline = [10 30 1];"), Contains("dcline connects buses"));
}

TEST_CASE("pandapower's tables are read from their strings, and none that connects is skipped") {
  using nlohmann::json;
  const Folder folder;
  const auto table = [](const char* columns, const char* index, const char* data) {
    return json{{"_class", "DataFrame"},
                {"_object", fmt::format(R"({{"columns": {}, "index": {}, "data": {}}})", columns,
                                        index, data)}};
  };
  json net{{"bus", table(R"(["in_service"])", "[0, 5, 7, 9]", "[[true], [true], [true], [true]]")},
           {"ext_grid", table(R"(["bus", "in_service"])", "[3]", "[[0, true]]")},
           {"sgen", table(R"(["bus", "in_service"])", "[0]", "[[9, true]]")},
           {"trafo", table(R"(["hv_bus", "lv_bus", "in_service"])", "[1]", "[[0, 5.0, true]]")},
           {"line", table(R"(["from_bus", "to_bus", "in_service"])", "[2, 4]",
                          "[[5, 7, true], [5, 9, true]]")},
           {"switch", table(R"(["bus", "element", "et", "closed"])", "[0, 8]",
                            R"([[9, 4, "l", false], [7, 9, "b", true]])")}};
  const auto outcome = [&] {
    return diagnoses(
        {folder.write("n.json", json{{"_class", "pandapowerNet"}, {"_object", net}}.dump()),
         "--observations", folder.write("c.csv", "9\n0\n")});
  };
  CHECK(outcome() == "{ext_grid3} {line2} {switch8} {trafo1}");
  net["impedance"] = table(R"(["from_bus", "to_bus"])", "[0]", "[[0, 9]]");
  CHECK_THAT(outcome(), Contains(R"(the table "impedance" connects buses)"));
}

TEST_CASE("a line too long to try each wire is sampled along its whole length") {
  std::vector<std::string> wires;
  wires.reserve(3000);
  for (int wire = 0; wire < 3000; ++wire) {
    wires.push_back(fmt::format(R"({{"id": "w{0}", "from": "{0}", "to": "{1}"}})", wire, wire + 1));
  }
  const Folder folder;
  const std::string model = folder.write(
      "line.json",
      fmt::format(R"({{"kind": "power", "plants": [{{"id": "p", "at": "0"}}], "wires": [{}],
      "observations": [{{"0": true, "3000": false}}, {{}}]}})",
                  fmt::join(wires, ",")));
  const auto report =
      nlohmann::json::parse(command({"diagnose", model, "--format", "json"}).output);
  const nlohmann::json& outage = report["outages"][0];
  CHECK(report["observations"] == 2);
  CHECK(outage["sampled"] == true);
  CHECK(outage["least_dark"]["nodes"] == 1);
  CHECK(outage["most_dark"]["nodes"] == 3000);
  CHECK(std::stod(outage["ask"]["node"].get<std::string>()) == Approx(1500).margin(10));
}

TEST_CASE("a MATLAB statement that opens a branch is found wherever it stands") {
  const Folder folder;
  const std::string grid = read_text_file("tests/fuzz/seeds/matpower/sample.m");
  for (const char* statement :
       {"for k = 2:2, mpc.branch(k, 11) = 0; end", "x = 1, mpc.branch(2, 11) = 0;",
        "if (x == 1) mpc.branch(2, 11) = 0; end"}) {
    CHECK_THAT(command({"check", folder.write("g.m", grid + statement)}).messages,
               Contains("g.m:18: this statement may change"));
  }
  CHECK(
      command({"check",
               folder.write(
                   "g.m",
                   grid + "if mpc.bus(1, 2) == 3, x = 1; end\nif size(mpc.gen, 2) < 21 x = 1; end\n"
                          "if (x) mpc.gencost = []; end\nif (x) mpc.bus(:, PD) = 0; end")})
          .exit == 0);
}

TEST_CASE("two reports never share a name") {
  const Folder folder;
  CHECK_THAT(
      diagnoses({folder.write("m.json", R"({"kind": "power", "plants": [{"id": "p", "at": "b"}],
      "wires": [{"id": "w", "from": "b", "to": "b#1"}], "observations": [{"b": 1, "b#1": 0}, {"b": 1}]})")}),
      Contains(R"(would both be called "report:b#1")"));
}

}  // namespace
}  // namespace culprit::test
