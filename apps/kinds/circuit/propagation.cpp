#include "apps/kinds/circuit/propagation.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/number.hpp"

namespace culprit::circuit {
namespace {

using prolog::Term;
using prolog::operator""_atom;
using Places = std::vector<std::size_t>;

/// By the same bound as in `arithmetic.pfc`.
bool is_moderate(const mpq_class& value) {
  constexpr std::size_t most_bits = std::size_t{1} << 20;
  return std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2),
                  mpz_sizeinbase(value.get_den_mpz_t(), 2)) <= most_bits;
}

/// The readings that differ from what the healthy circuit computes from the known inputs.
std::vector<report::Failure::Mismatch> mismatches_in(const NumberTest& test,
                                                     const Circuit& circuit) {
  std::vector<std::optional<mpq_class>> values(circuit.wires.size());
  for (const auto& [wire, value] : test) {
    values[index(wire)] = mpq_class(value);
  }
  for (const Gate& gate : circuit.gates) {
    const bool adds = gate.type == GateType::Adder;
    std::optional<mpq_class> result = adds ? 0 : 1;
    for (const WireId wire : gate.inputs) {
      if (const std::optional<mpq_class>& input = values[index(wire)];
          input && result && is_moderate(*result)) {
        result = adds ? mpq_class(*result + *input) : mpq_class(*result * *input);
      } else {
        result.reset();
      }
    }
    values[index(gate.output)] = result;
  }
  std::vector<report::Failure::Mismatch> mismatches;
  for (const auto& [wire, value] : test) {
    if (const auto& expected = values[index(wire)]; expected && expected->get_str() != value) {
      mismatches.push_back({circuit.wires[index(wire)], expected->get_str(), value});
    }
  }
  return mismatches;
}

class Propagator {
 public:
  Propagator(const Circuit& circuit, std::span<const NumberTest> tests,
             investigation::Diagnoser& diagnoser)
      : circuit_(circuit),
        tests_(tests),
        engine_(diagnoser.engine()),
        has_own_rules_(diagnoser.options().has_own_rules()) {
    for (const Gate& gate : circuit.gates) {
      places_.emplace(engine_.atom(gate.id), ids.size());
      ids.push_back(gate.id);
    }
  }

  /// The healthy circuit is the first candidate, and meets every test, to show which of them fail.
  std::optional<Places> find_conflict(const Places& faulty) {
    std::optional<Places> found;
    bool is_decided = true;
    for (std::size_t number = 0; number < tests_.size() && (!found || faulty.empty()); ++number) {
      const prolog::Checkpoint checkpoint(engine_);
      const Term verdict = verdict_on(faulty, tests_[number]);
      is_decided = is_decided && verdict != engine_.atom("undecided");
      if (verdict.is_compound()) {
        found.emplace();
        for (const Term gate : prolog::list_items(verdict.arg(0))) {
          found->push_back(places_.at(gate.atom()));
        }
        if (faulty.empty()) {
          failures.push_back({number + 1, confirmed_mismatches(tests_[number])});
        }
      }
    }
    if (!found && !is_decided) {
      std::set<std::string> names;
      for (const std::size_t place : faulty) {
        names.insert(ids[place]);
      }
      undecided.insert(std::move(names));
    }
    return found;
  }

  /// Would some test have had a conflict if one of its results had been one more?
  bool could_fail() {
    return std::ranges::any_of(tests_, [&](NumberTest test) {
      for (NumberReading& reading : test) {
        const std::string read =
            std::exchange(reading.value, mpq_class(mpq_class(reading.value) + 1).get_str());
        if (!is_input(reading.wire) && has_conflict(test)) {
          return true;
        }
        reading.value = read;
      }
      return false;
    });
  }

  std::vector<std::string> ids;
  std::vector<report::Failure> failures;
  std::set<std::set<std::string>> undecided;

 private:
  [[nodiscard]] bool is_input(WireId wire) const {
    return std::ranges::count(circuit_.inputs, wire) > 0;
  }

  bool has_conflict(const NumberTest& test) {
    const prolog::Checkpoint checkpoint(engine_);
    return verdict_on({}, test).is_compound();
  }

  /// Plain arithmetic proposes the mismatches. Under the user's rules, one is kept only if the
  /// theory, given just the inputs, accepts the computed value and rejects the reading.
  std::vector<report::Failure::Mismatch> confirmed_mismatches(const NumberTest& test) {
    NumberTest trial = test;
    std::erase_if(trial, [&](const NumberReading& reading) { return !is_input(reading.wire); });
    trial.emplace_back();
    std::vector<report::Failure::Mismatch> mismatches = mismatches_in(test, circuit_);
    std::erase_if(mismatches, [&](const report::Failure::Mismatch& mismatch) {
      const auto wire = static_cast<WireId>(std::ranges::find(circuit_.wires, mismatch.name) -
                                            circuit_.wires.begin());
      const auto refutes = [&](const std::string& value) {
        trial.back() = {wire, value};
        return has_conflict(trial);
      };
      return has_own_rules_ && (refutes(mismatch.expected) || !refutes(mismatch.observed));
    });
    return mismatches;
  }

  Term verdict_on(const Places& faulty, const NumberTest& test) {
    prolog::Heap& heap = engine_.heap();
    std::vector<Term> gates;
    for (const std::size_t place : faulty) {
      gates.emplace_back(engine_.atom(ids[place]));
    }
    std::vector<Term> readings;
    for (const auto& [wire, value] : test) {
      readings.push_back(
          heap.compound("-"_atom, {engine_.atom(circuit_.wires[index(wire)]),
                                   term_of(prolog::narrowed(mpq_class(value)), heap)}));
    }
    const Term goal =
        engine_.compound("verdict", {heap.list(gates), heap.list(readings), heap.variable()});
    if (!prolog::run_once(engine_, goal)) {
      throw InputError("verdict/3 of the theory failed.");
    }
    return goal.arg(2);
  }

  const Circuit& circuit_;
  std::span<const NumberTest> tests_;
  prolog::Engine& engine_;
  bool has_own_rules_;
  std::map<prolog::Atom, std::size_t> places_;
};

}  // namespace

void diagnose_by_propagation(const Circuit& circuit, std::span<const NumberTest> tests,
                             investigation::Diagnoser& diagnoser, report::DiagnosisReport& report) {
  if (diagnoser.has_added_clauses("ic_violated", 0)) {
    throw InputError(
        "--rules: ic_violated is not supported for a circuit over numbers. To rule out a fault, "
        "give it the prior 0.");
  }
  Propagator propagator(circuit, tests, diagnoser);
  const investigation::Findings findings = diagnoser.explain(
      propagator.ids, [&](const Places& faulty) { return propagator.find_conflict(faulty); });
  diagnoser.list({&findings, 1}, report);
  report.engine = "pfc";
  report.failures = std::move(propagator.failures);
  if (report.status == Report::Status::Healthy) {
    diagnoser.guarded([&] { report.is_tested = propagator.could_fail(); });
  }
  for (Diagnosis& diagnosis : report.diagnoses) {
    diagnosis.is_proved =
        !propagator.undecided.contains({diagnosis.faults.begin(), diagnosis.faults.end()});
    report.is_complete = report.is_complete && diagnosis.is_proved;
  }
}

}  // namespace culprit::circuit
