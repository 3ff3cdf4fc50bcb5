/// The fast ways of `circuit/defects/`, against simulating one defect after another, bit by bit.
#include <catch2/catch.hpp>
#include <cmath>

#include "apps/kinds/circuit/defects/separation.hpp"
#include "circuits.hpp"

namespace culprit::test {
namespace {

namespace defects = circuit::defects;
using defects::Behaviour;
using defects::Board;
using defects::Defect;
using defects::Site;
using defects::Sites;
using defects::TestLog;

/// A random circuit with the built-in modes of defect. Its wires are numbered as its sites are.
struct Bench {
  Bench() : circuit(with_outputs(random_circuit(9))), theory(circuit, options) {}

  static Circuit with_outputs(Circuit circuit) {
    for (const Gate& gate : circuit.gates) {
      if (&gate == &circuit.gates.back() || one_in(3)) {
        circuit.outputs.push_back(gate.output);
      }
    }
    return circuit;
  }

  /// What the words of a defect say that it gives, so that the formulas are checked too.
  bool said_value(const Defect& defect, Bits pins, bool right, const Bits& values) const {
    const std::string words = defect.words(sites);
    if (defect.behaviour->pin != 0) {
      pins[defect.behaviour->pin - 1] = words.ends_with('1');
      return right_value(sites.gate(defect.site), pins);
    }
    if (words.starts_with("acts as ")) {
      return right_value({"", circuit::gate_type_named(words.substr(8), {}), {}, {}, {}}, pins);
    }
    if (words.starts_with("bridged")) {
      const bool other = values[defect.any_wire];
      return words.find("low by") != std::string::npos
                 ? right && other
                 : other || (right && words.find("high by") != std::string::npos);
    }
    return words.starts_with("wrong") ? !right : words.ends_with('1');
  }

  /// Every site, for the inputs in the bits of `pattern`. Each defect acts.
  Bits run(std::size_t pattern, const std::vector<Defect>& all, Site inverted = UINT32_MAX) const {
    Bits values(sites.size());
    for (std::size_t pass = 0; pass <= all.size(); ++pass) {
      for (Site site = 0; site < sites.size(); ++site) {
        Bits pins;
        for (const Site pin : sites.pins(site)) {
          pins.push_back(values[pin]);
        }
        bool value = site < sites.input_count() ? (pattern >> site & 1) != 0
                                                : right_value(sites.gate(site), pins);
        if (const auto defect = std::ranges::find(all, site, &Defect::site); defect != all.end()) {
          value = said_value(*defect, pins, value, values);
        }
        values[site] = value != (site == inverted);
      }
    }
    return values;
  }

  std::vector<Defect> random_defects(std::size_t count) {
    const TestLog no_tests(sites, {});
    std::vector<Defect> all;
    for (; count > 0; --count) {
      const auto site = static_cast<Site>(below(sites.size()));
      const std::vector<Behaviour>& behaviours = modes.at(site);
      const Defect defect{site, &behaviours[below(behaviours.size())],
                          static_cast<Site>(below(sites.size()))};
      if (const Board board(no_tests, all);
          !board.has_defect(site) && !board.fed_by(site)[defect.any_wire]) {
        all.push_back(defect);
      }
    }
    return all;
  }

  /// Test number N has the pattern N. Some logs are longer than a block.
  std::vector<Test> tests_of(const std::vector<Defect>& all) const {
    std::vector<Test> tests(one_in(10) ? 300 : between(1, 8));
    for (std::size_t number = 0; number < tests.size(); ++number) {
      const Bits values = run(number, all);
      for (const WireId wire : circuit.inputs) {
        tests[number].push_back({wire, (number >> index(wire) & 1) != 0});
      }
      for (const WireId wire : circuit.outputs) {
        tests[number].push_back({wire, values[index(wire)]});
      }
    }
    return tests;
  }

  std::int64_t wrong_in(const Test& test, const Bits& values) const {
    return std::ranges::count_if(test, [&](circuit::Reading each) {
      return index(each.wire) >= sites.input_count() && values[index(each.wire)] != each.value;
    });
  }

  Circuit circuit;
  investigation::Options options;
  circuit::CircuitTheory theory;
  Sites sites{circuit};
  defects::Modes modes{sites, theory};
};

std::string check_trials() {
  Bench bench;
  const std::vector<Test> tests = bench.tests_of(bench.random_defects(2));
  const std::vector<Defect> placed = bench.random_defects(below(4));
  const TestLog log(bench.sites, tests);
  const Board board(log, placed);
  std::map<Site, std::int64_t> gains;
  for (Site site = 0; site < bench.sites.size(); ++site) {
    for (std::size_t number = 0; number < tests.size() && !board.has_defect(site); ++number) {
      gains[site] += std::max<std::int64_t>(
          0, bench.wrong_in(tests[number], bench.run(number, placed)) -
                 bench.wrong_in(tests[number], bench.run(number, placed, site)));
    }
  }
  using defects::Wanted;
  for (const auto& [wanted, least] : {std::pair<Wanted, std::int64_t>{Wanted::All, 0},
                                      {Wanted::Helping, 1},
                                      {Wanted::Completing, board.wrong_count()}}) {
    std::erase_if(gains, [bound = least](const auto& gain) { return gain.second < bound; });
    defects::Effort effort;
    std::map<Site, std::int64_t> found;
    for (const defects::Trial& trial : try_sites(board, wanted, effort)) {
      found[trial.site()] = trial.most_gain();
    }
    if (found != gains && (least > 0 || wanted == Wanted::All)) {
      return described(bench.circuit, tests);
    }
  }
  return "";
}

TEST_CASE("trials agree with inverting each site of a defective board, one test at a time") {
  const std::string fault = find_counterexample(200, check_trials);
  INFO(fault);
  CHECK(fault.empty());
}

/// The chance of the tests, if this is the one defect.
double likelihood_of(const Bench& bench, const Defect& defect, const std::vector<Test>& tests) {
  double acting = 0;
  double resting = 0;
  for (std::size_t number = 0; number < tests.size(); ++number) {
    const bool fits_acting = bench.wrong_in(tests[number], bench.run(number, {defect})) == 0;
    const bool fits_resting = bench.wrong_in(tests[number], bench.run(number, {})) == 0;
    if (!fits_acting && !(fits_resting && defect.behaviour->is_intermittent)) {
      return 0;
    }
    acting += fits_resting ? 0 : 1;
    resting += fits_acting ? 0 : 1;
  }
  return defect.behaviour->is_intermittent ? std::beta(acting + 1, resting + 1) : 1;
}

std::string check_single_defects() {
  Bench bench;
  std::vector<Test> tests = bench.tests_of(bench.random_defects(1));
  tests.resize(std::min<std::size_t>(tests.size(), 8));
  const TestLog log(bench.sites, tests);
  const Board healthy(log, {});
  if (healthy.wrong_count() == 0) {
    return "";
  }
  std::vector<double> weights(bench.sites.size());
  defects::Effort effort;
  for (const defects::Completion& each :
       defects::Fitter(bench.modes, effort).completions(healthy)) {
    weights[each.likeliest.defect.site] = std::exp(each.log_weight);
  }
  for (Site site = 0; site < bench.sites.size(); ++site) {
    double weight = 0;
    for (const Behaviour& behaviour : bench.modes.at(site)) {
      const Site count = behaviour.takes_any_wire ? bench.sites.size() : 1;
      for (Site wire = 0; wire < count; ++wire) {
        if (!behaviour.takes_any_wire || !healthy.fed_by(site)[wire]) {
          weight += std::exp(bench.modes.log_odds(site) + behaviour.log_share) / count *
                    likelihood_of(bench, {site, &behaviour, wire}, tests);
        }
      }
    }
    if (weight != Approx(weights[site])) {
      return fmt::format("{}w{} weighs {}, not {}", described(bench.circuit, tests), site,
                         weights[site], weight);
    }
  }
  return "";
}

TEST_CASE("the weight of a site is the sum over its defects, each simulated by itself") {
  const std::string fault = find_counterexample(200, check_single_defects);
  INFO(fault);
  CHECK(fault.empty());
}

std::string check_separation() {
  using Outcome = circuit::Separation::Outcome;
  Bench bench;
  const std::vector<Defect> first = bench.random_defects(between(1, 3));
  std::vector<Defect> second = bench.random_defects(1);
  if (one_in(2) && !first.empty()) {  // They share all but one.
    second = {first.begin() + 1, first.end()};
  }
  const circuit::Separation separation = defects::separate(bench.sites, first, second, {});
  bool can_tell = false;
  for (std::size_t pattern = 0; pattern < 1U << bench.sites.input_count(); ++pattern) {
    const Bits one = bench.run(pattern, first);
    const Bits other = bench.run(pattern, second);
    can_tell = can_tell || std::ranges::any_of(bench.sites.outputs(),
                                               [&](Site site) { return one[site] != other[site]; });
    const auto site_named = [](const std::string& wire) { return std::stoul(wire.substr(1)); };
    if (separation.outcome == Outcome::Found &&
        std::ranges::all_of(separation.needed_inputs, [&](const auto& input) {
          return ((pattern >> site_named(input.first) & 1) != 0) == input.second;
        })) {
      const auto& [output, value] = separation.outputs[0];
      if (one[site_named(output)] != value || other[site_named(output)] == value) {
        return "the inputs that matter are not enough:\n" + described(bench.circuit, {});
      }
    }
  }
  return separation.outcome == (can_tell ? Outcome::Found : Outcome::Impossible)
             ? ""
             : described(bench.circuit, {});
}

TEST_CASE("a pattern tells defects apart whatever its other inputs are, unless none can") {
  const std::string fault = find_counterexample(400, check_separation);
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
