#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "apps/kinds/circuit/diagnose.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

using abduction::Method;
using circuit::Circuit;
using circuit::Gate;
using circuit::GateType;
using circuit::Test;
using circuit::WireId;
using Bits = std::vector<bool>;

bool right_value(const Gate& gate, const Bits& inputs) {
  const GateType type = gate.type;
  if (type == GateType::Table) {
    return gate.value == std::ranges::any_of(gate.rows, [&](const std::string& row) {
             return std::equal(row.begin(), row.end(), inputs.begin(),
                               [](char cell, bool bit) { return cell != (bit ? '0' : '1'); });
           });
  }
  const auto ones = static_cast<std::size_t>(std::count(inputs.begin(), inputs.end(), true));
  const std::array values{ones == inputs.size(),
                          ones != inputs.size(),
                          ones > 0,
                          ones == 0,
                          ones % 2 == 1,
                          ones % 2 == 0,
                          ones == 1,
                          ones == 0,
                          false,
                          true};
  return values[static_cast<std::size_t>(type)];
}

Bits values_at(const std::vector<WireId>& wires, unsigned values) {
  Bits bits;
  for (const WireId wire : wires) {
    bits.push_back((values >> index(wire) & 1) != 0);
  }
  return bits;
}

/// The definitions of the fault models, applied to every value of every wire in every test.
class BruteForce {
 public:
  BruteForce(const Circuit& circuit, const std::vector<Test>& tests, circuit::FaultOptions faults)
      : circuit_(circuit), tests_(tests), faults_(std::move(faults)) {}

  [[nodiscard]] bool passes(const Test& test) const { return !states(test, 0).empty(); }

  [[nodiscard]] std::set<std::string> minimal_diagnoses() const {
    std::vector<unsigned> minimal;
    std::set<std::string> shown;
    for (unsigned faulty = 0; faulty < 1U << circuit_.gates.size(); ++faulty) {
      if (std::none_of(minimal.begin(), minimal.end(),
                       [&](unsigned part) { return (part & ~faulty) == 0; }) &&
          explains(faulty, 0, {})) {
        minimal.push_back(faulty);
        std::string ids;
        for (std::size_t gate = 0; gate < circuit_.gates.size(); ++gate) {
          ids += (faulty >> gate & 1) != 0 ? circuit_.gates[gate].id : "";
        }
        shown.insert(ids);
      }
    }
    return shown;
  }

 private:
  /// What each faulty gate has given: for which inputs, or under stuck-at, for any.
  using Habits = std::map<std::pair<std::size_t, Bits>, bool>;

  /// The values of all wires that fit the readings, and in which only `free` gates are wrong.
  [[nodiscard]] std::vector<unsigned> states(const Test& test, unsigned free) const {
    std::vector<unsigned> states;
    for (unsigned values = 0; values < 1U << circuit_.wires.size(); ++values) {
      const auto value = [&](WireId wire) { return (values >> index(wire) & 1) != 0; };
      bool fits = std::all_of(test.begin(), test.end(),
                              [&](circuit::Reading r) { return value(r.wire) == r.value; });
      for (std::size_t place = 0; fits && place < circuit_.gates.size(); ++place) {
        const Gate& gate = circuit_.gates[place];
        fits = (free >> place & 1) != 0 ||
               value(gate.output) == right_value(gate, values_at(gate.inputs, values));
      }
      if (fits) {
        states.push_back(values);
      }
    }
    return states;
  }

  [[nodiscard]] bool explains(unsigned faulty, std::size_t first_test, const Habits& before) const {
    if (first_test == tests_.size()) {
      return true;
    }
    const Test& test = tests_[first_test];
    std::set<Habits> tried;
    for (const unsigned values :
         states(test, faults_.trusts_passing && passes(test) ? 0 : faulty)) {
      Habits habits = before;
      bool keeps_habits = true;
      for (std::size_t place = 0; place < circuit_.gates.size() && faults_.model != "periodic";
           ++place) {
        if (const Gate& gate = circuit_.gates[place]; (faulty >> place & 1) != 0) {
          const bool given = (values >> index(gate.output) & 1) != 0;
          const Bits inputs =
              faults_.model == "consistent" ? values_at(gate.inputs, values) : Bits();
          keeps_habits = keeps_habits &&
                         habits.emplace(std::pair(place, inputs), given).first->second == given;
        }
      }
      if (keeps_habits && tried.insert(habits).second && explains(faulty, first_test + 1, habits)) {
        return true;
      }
    }
    return false;
  }

  const Circuit& circuit_;
  const std::vector<Test>& tests_;
  circuit::FaultOptions faults_;
};

Circuit random_circuit(std::size_t most_gates) {
  Circuit circuit;
  for (std::size_t count = between(1, 3); count > 0; --count) {
    circuit.inputs.push_back(static_cast<WireId>(circuit.wires.size()));
    circuit.wires.push_back(fmt::format("w{}", circuit.wires.size()));
  }
  for (std::size_t count = between(1, most_gates); count > 0; --count) {
    const auto type = static_cast<GateType>(below(one_in(4) ? 10 : 8));
    // The theory treats gates of seven inputs or more in another way.
    std::vector<WireId> inputs(type >= GateType::Const0
                                   ? 0
                                   : (type >= GateType::Buf ? 1 : (one_in(8) ? 7 : between(1, 3))));
    std::generate(inputs.begin(), inputs.end(),
                  [&] { return static_cast<WireId>(below(circuit.wires.size())); });
    circuit.gates.push_back({fmt::format("g{}", circuit.gates.size()),
                             type,
                             inputs,
                             static_cast<WireId>(circuit.wires.size()),
                             {}});
    if (Gate& gate = circuit.gates.back(); inputs.size() <= 3 && one_in(5)) {
      gate.type = GateType::Table;
      gate.value = one_in(2);
      gate.rows.assign(below(3), std::string(inputs.size(), '-'));
      for (std::string& row : gate.rows) {
        std::ranges::generate(row, [] { return "01-"[below(3)]; });
      }
    }
    circuit.wires.push_back(fmt::format("w{}", circuit.wires.size()));
  }
  return circuit;
}

/// Runs the circuit with some gates going wrong, and reads most inputs and some other wires.
Test random_test(const Circuit& circuit) {
  auto values = static_cast<unsigned>(below(std::size_t{1} << circuit.inputs.size()));
  for (const Gate& gate : circuit.gates) {
    values |= right_value(gate, values_at(gate.inputs, values)) != one_in(5)
                  ? 1U << index(gate.output)
                  : 0;
  }
  Test test;
  for (std::size_t wire = 0; wire < circuit.wires.size(); ++wire) {
    if (!one_in(wire < circuit.inputs.size() || wire + 1 == circuit.wires.size() ? 8 : 2)) {
      test.push_back({static_cast<WireId>(wire), (values >> wire & 1) != 0});
    }
  }
  return test;
}

std::string described(const Circuit& circuit, const std::vector<Test>& tests) {
  std::string text;
  for (const Gate& gate : circuit.gates) {
    text += fmt::format("{}: w{} = {}", gate.id, index(gate.output), name_of(gate.type));
    for (const WireId wire : gate.inputs) {
      text += fmt::format(" w{}", index(wire));
    }
    text += '\n';
  }
  for (const Test& test : tests) {
    for (const auto [wire, value] : test) {
      text += fmt::format("w{}={:d} ", index(wire), value);
    }
    text += '\n';
  }
  return text;
}

std::string check_circuit(const std::string& model, std::size_t most_gates, std::size_t most_tests,
                          std::initializer_list<Method> methods) {
  const Circuit circuit = random_circuit(most_gates);
  std::vector<Test> tests(between(1, most_tests));
  std::generate(tests.begin(), tests.end(), [&] { return random_test(circuit); });
  const circuit::FaultOptions faults{model, one_in(3)};
  const BruteForce brute(circuit, tests, faults);
  const auto failed = std::count_if(tests.begin(), tests.end(),
                                    [&](const Test& test) { return !brute.passes(test); });
  const std::string expected =
      fmt::format("{} failed; ({})", failed, fmt::join(brute.minimal_diagnoses(), ")("));

  std::string fault;
  for (const Method method : methods) {
    investigation::Options options;
    options.method = method;
    options.uses_hints = !one_in(3);
    const report::DiagnosisReport report =
        circuit::CircuitDiagnoser(circuit, faults, options).diagnose({tests});
    std::multiset<std::string> found;
    for (const report::Diagnosis& diagnosis : report.diagnoses) {
      found.insert(fmt::format("{}", fmt::join(diagnosis.faults, "")));
    }
    const bool is_exact = report.is_complete && found.size() == brute.minimal_diagnoses().size();
    fault += disagreement(fmt::format("{}{} engine, trusting: {}", described(circuit, tests),
                                      report.engine, faults.trusts_passing),
                          fmt::format("{} failed; ({}){}", report.failures.size(),
                                      fmt::join(found, ")("), is_exact ? "" : "?"),
                          expected);
  }
  return fault;
}

TEST_CASE("search, the compiled engine and brute force agree on small circuits") {
  const std::string model = GENERATE("periodic", "consistent", "stuck-at");
  const std::string fault = find_counterexample(150, [&] {
    return check_circuit(model, 4, 3, {Method::Search, Method::Compiled});
  });
  INFO(model << '\n' << fault);
  CHECK(fault.empty());
}

TEST_CASE("the compiled engine and brute force agree on larger circuits with more tests") {
  const std::string model = GENERATE("periodic", "consistent", "stuck-at");
  const std::string fault =
      find_counterexample(60, [&] { return check_circuit(model, 6, 5, {Method::Compiled}); });
  INFO(model << '\n' << fault);
  CHECK(fault.empty());
}

/// As on a tester: all inputs are known, and only wires that feed nothing are read.
Test tester_run(const Circuit& circuit, unsigned faulty) {
  auto values = static_cast<unsigned>(below(std::size_t{1} << circuit.inputs.size()));
  std::vector<bool> is_inner(circuit.wires.size());
  for (std::size_t place = 0; place < circuit.gates.size(); ++place) {
    const Gate& gate = circuit.gates[place];
    const bool value = (faulty >> place & 1) != 0
                           ? place % 2 == 0
                           : right_value(gate, values_at(gate.inputs, values));
    values |= value ? 1U << index(gate.output) : 0;
    for (const WireId wire : gate.inputs) {
      is_inner[index(wire)] = index(wire) >= circuit.inputs.size();
    }
  }
  Test test;
  for (std::size_t wire = 0; wire < circuit.wires.size(); ++wire) {
    if (!is_inner[wire]) {
      test.push_back({static_cast<WireId>(wire), (values >> wire & 1) != 0});
    }
  }
  return test;
}

std::string summary(const report::DiagnosisReport& report) {
  std::string text = fmt::format("{} exact: {}", report.count, report.has_found_all);
  for (const report::Diagnosis& diagnosis : report.diagnoses) {
    text += fmt::format(" ({})", fmt::join(diagnosis.faults, " "));
  }
  std::map<std::string, double> suspects;
  for (const report::Suspect& suspect : report.suspects) {
    suspects[suspect.id] = suspect.probability;
  }
  for (const auto& [id, probability] : suspects) {
    text += fmt::format(" {}:{:.4f}", id, probability + 1.23e-6);
  }
  return text;
}

std::string check_hints() {
  Circuit circuit = random_circuit(16);
  const bool has_priors = one_in(3);
  for (Gate& gate : circuit.gates) {
    gate.prior = has_priors ? std::array{0.01, 0.01, 0.2, 0.0}[below(4)] : 0.01;
  }
  const circuit::FaultOptions faults{one_of({"periodic", "periodic", "stuck-at", "consistent"}),
                                     one_in(4)};
  investigation::Options quick{.selection = {static_cast<abduction::Minimality>(below(3)), 0},
                               .threads = between(1, 2)};
  investigation::Options plain = quick;
  plain.uses_hints = false;
  circuit::CircuitDiagnoser hinted(circuit, faults, quick, one_in(2));
  std::string fault;
  for (int board = 0; board < 3; ++board) {
    unsigned faulty = 0;
    for (std::size_t count = between(1, 4); count > 0; --count) {
      faulty |= 1U << below(circuit.gates.size());
    }
    std::vector<Test> tests(one_in(2) ? 1 : between(2, 5));
    std::ranges::generate(
        tests, [&] { return one_in(8) ? random_test(circuit) : tester_run(circuit, faulty); });
    if (one_in(6)) {  // The others then lie in a second block of 64.
      tests.insert(tests.begin(), 64, tester_run(circuit, 0));
    }
    fault += disagreement(
        fmt::format("{}{} {}", described(circuit, tests), faults.model, faults.trusts_passing),
        summary(hinted.diagnose({tests})),
        summary(circuit::CircuitDiagnoser(circuit, faults, plain).diagnose({tests})));
  }
  return fault;
}

TEST_CASE("hints, families and a reused grounding change no diagnosis, count or probability") {
  const std::string fault = find_counterexample(100, check_hints);
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
