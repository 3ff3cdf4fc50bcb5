/// What the ground program says of failures, probes and faulty gates, against every value of every
/// wire.
#include <catch2/catch.hpp>
#include <cmath>

#include "circuits.hpp"

namespace culprit::test {
namespace {

/// The values that the wire has in these states, as "0", "1" or "01".
std::string values_of(WireId wire, const std::vector<unsigned>& states) {
  std::set<unsigned> values;
  for (const unsigned state : states) {
    values.insert(state >> index(wire) & 1);
  }
  return fmt::format("{}", fmt::join(values, ""));
}

unsigned bits_of(const std::vector<std::string>& ids) {
  unsigned bits = 0;
  for (const std::string& id : ids) {
    bits |= 1U << std::stoi(id.substr(1));
  }
  return bits;
}

struct Diagnosed {
  Circuit circuit = random_circuit(5);
  std::vector<Test> tests = std::vector<Test>(between(1, 3));
  investigation::Options options{.uses_hints = one_in(2), .will_repeat = one_in(2)};
  BruteForce brute{circuit, tests, options};
  report::DiagnosisReport report;

  explicit Diagnosed(const Advice& advice) {
    std::ranges::generate(tests, [&] { return random_test(circuit); });
    circuit::CircuitDiagnoser(circuit, options).diagnose({tests}, advice, report);
  }

  [[nodiscard]] bool is_input(circuit::Reading reading) const {
    return index(reading.wire) < circuit.inputs.size();
  }
};

std::string check_failures() {
  const Diagnosed board({.next = false});
  std::string expected;
  bool could_fail = false;
  for (std::size_t number = 1; number <= board.tests.size(); ++number) {
    const Test& test = board.tests[number - 1];
    Test inputs = test;
    std::erase_if(inputs, [&](auto reading) { return !board.is_input(reading); });
    expected += board.brute.passes(test) ? "" : fmt::format(" {}:", number);
    for (const auto [wire, value] : test) {
      if (values_of(wire, board.brute.states(inputs, 0)) == (value ? "0" : "1")) {
        expected += fmt::format(" w{}={:d}", index(wire), !value);
      }
    }
    for (unsigned values = 0; values < 1U << test.size(); ++values) {
      Test other = test;
      for (std::size_t place = inputs.size(); place < test.size(); ++place) {
        other[place].value = (values >> place & 1) != 0;
      }
      could_fail = could_fail || !board.brute.passes(other);
    }
  }
  std::string found;
  for (const report::Failure& failure : board.report.failures) {
    found += fmt::format(" {}:", failure.number);
    for (const report::Failure::Mismatch& mismatch : failure.mismatches) {
      found += fmt::format(" {}={}", mismatch.name, mismatch.expected);
    }
  }
  return disagreement(described(board.circuit, board.tests),
                      fmt::format("{} tested {}", found, board.report.is_tested),
                      fmt::format("{} tested {}", expected, could_fail));
}

TEST_CASE("failed tests, wrong readings and whether anything was tested agree with brute force") {
  CHECK_THAT(find_counterexample(200, check_failures), Catch::Equals(""));
}

double bits_at(const Diagnosed& board, const Test& test, WireId wire) {
  double high = 0;
  double open = 0;
  for (const Diagnosis& diagnosis : board.report.diagnoses) {
    const std::string values = values_of(wire, board.brute.states(test, bits_of(diagnosis.faults)));
    high += values == "0" ? 0 : diagnosis.probability / static_cast<double>(values.size());
    open += values == "01" ? diagnosis.probability : 0;
  }
  return high < 1e-12 || high > 1 - 1e-12
             ? 0
             : -high * std::log2(high) - (1 - high) * std::log2(1 - high) - open;
}

std::string check_probe() {
  const Diagnosed board({});
  double best = 0;
  for (const report::Failure& failure : board.report.failures) {
    for (std::size_t wire = 0; wire < board.circuit.wires.size(); ++wire) {
      best = std::max(best,
                      bits_at(board, board.tests[failure.number - 1], static_cast<WireId>(wire)));
    }
  }
  const std::optional<Probe>& probe = board.report.probe;
  const double claimed = probe ? probe->bits : 0;
  const double real = probe ? bits_at(board, board.tests[probe->observation - 1],
                                      static_cast<WireId>(std::stoi(probe->name.substr(1))))
                            : 0;
  return std::abs(claimed - real) < 1e-6 && real > std::min(best, 0.99) - 1e-6
             ? ""
             : fmt::format("{}claimed {}, real {}, best {}", described(board.circuit, board.tests),
                           claimed, real, best);
}

TEST_CASE("the probe tells as much as it claims, and no other would tell more") {
  CHECK_THAT(find_counterexample(200, check_probe), Catch::Equals(""));
}

std::string check_account() {
  const Diagnosed board({.next = false, .why = true});
  if (!board.report.account) {
    return board.report.status == Report::Status::Diagnosed ? "there is no account" : "";
  }
  const report::Account& account = *board.report.account;
  const std::string context = described(board.circuit, board.tests);
  const unsigned faulty = bits_of(account.faults);
  std::string fault =
      disagreement(context, std::to_string(account.values.size()),
                   std::to_string(account.faults.size() * board.report.failures.size()));
  for (const auto& [number, id, gave, due] : account.values) {
    const Gate& gate = board.circuit.gates[static_cast<std::size_t>(std::stoi(id.substr(1)))];
    const std::vector<unsigned> states = board.brute.states(board.tests[number - 1], faulty);
    fault += disagreement(context + id, fmt::format("{}", fmt::join(gave, "")),
                          values_of(gate.output, states));
    for (const unsigned state : states) {
      const char* right = right_value(gate, values_at(gate.inputs, state)) ? "1" : "0";
      fault += std::ranges::count(due, right) == 1 ? "" : context + id + " may be due " + right;
    }
  }
  for (const auto& [number, id, ids] : account.conflicts) {
    const auto is_conflict = [&, place = number - 1](unsigned healthy) {
      return board.brute.states(board.tests[place], ~healthy).empty();
    };
    const unsigned all = bits_of(ids);
    const bool is_right = !ids.empty() && is_conflict(all) && (all & faulty) == bits_of({id}) &&
                          std::ranges::none_of(ids, [&](const auto& one) {
                            return is_conflict(all & ~bits_of({one}));
                          });
    fault += is_right ? "" : fmt::format("{}no minimal conflict: {}", context, fmt::join(ids, " "));
  }
  return fault;
}

TEST_CASE("an account gives the values that the faulty gates had, and minimal conflicts") {
  CHECK_THAT(find_counterexample(200, check_account), Catch::Equals(""));
}

}  // namespace
}  // namespace culprit::test
