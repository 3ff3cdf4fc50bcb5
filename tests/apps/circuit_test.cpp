#include <catch2/catch.hpp>

#include "circuits.hpp"

namespace culprit::test {
namespace {

using abduction::Method;
std::string check_circuit(const std::string& model, std::size_t most_gates, std::size_t most_tests,
                          std::initializer_list<Method> methods) {
  const Circuit circuit = random_circuit(most_gates);
  std::vector<Test> tests(between(1, most_tests));
  std::generate(tests.begin(), tests.end(), [&] { return random_test(circuit); });
  investigation::Options options{.fault_model = model, .trusts_passing = one_in(3)};
  const BruteForce brute(circuit, tests, options);
  const auto failed = std::count_if(tests.begin(), tests.end(),
                                    [&](const Test& test) { return !brute.passes(test); });
  const std::string expected =
      fmt::format("{} failed; ({})", failed, fmt::join(brute.minimal_diagnoses(), ")("));

  std::string fault;
  for (const Method method : methods) {
    options.method = method;
    options.uses_hints = !one_in(3);
    report::DiagnosisReport report = blank_report(options);
    circuit::CircuitDiagnoser(circuit, options).diagnose({tests}, {.next = false}, report);
    std::multiset<std::string> found;
    for (const Diagnosis& diagnosis : report.diagnoses) {
      found.insert(fmt::format("{}", fmt::join(diagnosis.faults, "")));
    }
    const bool is_exact = report.is_complete && found.size() == brute.minimal_diagnoses().size();
    fault += disagreement(fmt::format("{}{} engine, trusting: {}", described(circuit, tests),
                                      report.engine, options.trusts_passing),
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

std::string summary(circuit::CircuitDiagnoser& diagnoser, const std::vector<Test>& tests) {
  report::DiagnosisReport report;
  diagnoser.diagnose({tests}, {.next = false}, report);
  std::string text =
      fmt::format("{} exact: {} tested: {}", report.count, report.has_found_all, report.is_tested);
  for (const report::Failure& failure : report.failures) {
    text += fmt::format(" {} fails at {}", failure.number, failure.mismatches.size());
  }
  for (const Diagnosis& diagnosis : report.diagnoses) {
    text += fmt::format(" ({})", fmt::join(diagnosis.faults, " "));
  }
  std::map<std::string, double> suspects;
  for (const Suspect& suspect : report.suspects) {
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
  const investigation::Options quick{
      .selection = {static_cast<abduction::Minimality>(below(3)), 0},
      .fault_model = one_of({"periodic", "periodic", "stuck-at", "consistent"}),
      .trusts_passing = one_in(4),
      .will_repeat = one_in(2),
      .threads = between(1, 2)};
  investigation::Options plain = quick;
  plain.uses_hints = false;
  circuit::CircuitDiagnoser hinted(circuit, quick);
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
    circuit::CircuitDiagnoser fresh(circuit, plain);
    fault += disagreement(
        fmt::format("{}{} {}", described(circuit, tests), quick.fault_model, quick.trusts_passing),
        summary(hinted, tests), summary(fresh, tests));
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
