#include "apps/circuit/diagnose.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "apps/circuit/healthy_run.hpp"
#include "apps/circuit/propagation.hpp"
#include "prolog/database/database.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/text/spelling.hpp"

namespace culprit::circuit {

std::span<const prolog::EmbeddedFile> circuit_library_files();

namespace {

using diagnosis::Diagnoser;
using prolog::Term;

std::string replaced(std::string text, char from, char to) {
  std::replace(text.begin(), text.end(), from, to);
  return text;
}

/// The circuit and its tests as terms.
class Facts {
 public:
  Facts(const Circuit& circuit, Diagnoser& diagnoser)
      : circuit_(circuit), diagnoser_(diagnoser), engine_(diagnoser.engine()) {
    wires_.reserve(circuit.wires.size());
    for (const std::string& name : circuit.wires) {
      wires_.emplace_back(engine_.atom(name));
    }
  }

  void add_model(std::size_t test_count, const std::string& fault_model) {
    diagnoser_.declare("gate", 4);
    for (const char* name : {"input", "output", "test", "faults"}) {
      diagnoser_.declare(name, 1);
    }
    for (const Gate& gate : circuit_.gates) {
      std::vector<Term> inputs;
      inputs.reserve(gate.inputs.size());
      for (const WireId wire : gate.inputs) {
        inputs.push_back(wires_[index(wire)]);
      }
      const Term id = engine_.atom(gate.id);
      diagnoser_.add("gate", {id, engine_.atom(name_of(gate.type)), engine_.heap().list(inputs),
                              wires_[index(gate.output)]});
      diagnoser_.add_prior(id, gate.prior);
    }
    for (const WireId wire : circuit_.inputs) {
      diagnoser_.add("input", {wires_[index(wire)]});
    }
    for (const WireId wire : circuit_.outputs) {
      diagnoser_.add("output", {wires_[index(wire)]});
    }
    for (std::size_t number = 1; number <= test_count; ++number) {
      diagnoser_.add("test", {Term::count(number)});
    }
    diagnoser_.add("faults", {engine_.atom(replaced(fault_model, '-', '_'))});
  }

  /// A theory need not care which test is which, so `this_test/1` is given only if it is declared.
  std::vector<std::vector<Term>> observations(std::span<const Test> tests,
                                              const report::DiagnosisReport& report) {
    std::vector<bool> has_failed(tests.size() + 1);
    for (const report::Failure& failure : report.failures) {
      has_failed[failure.number] = true;
    }
    const prolog::Atom seen = engine_.atom("seen");
    std::vector<std::vector<Term>> observations;
    for (const Test& test : tests) {
      std::vector<Term>& facts = observations.emplace_back();
      for (const auto [wire, value] : test) {
        facts.push_back(
            engine_.heap().compound(seen, {wires_[index(wire)], Term::integer(value ? 1 : 0)}));
      }
      if (diagnoser_.observes("this_test", 1)) {
        facts.push_back(engine_.compound("this_test", {Term::count(observations.size())}));
      }
      if (report.trusts_passing && !has_failed[observations.size()]) {
        facts.emplace_back(engine_.atom("trusted"));
      }
    }
    return observations;
  }

 private:
  const Circuit& circuit_;
  Diagnoser& diagnoser_;
  prolog::Engine& engine_;
  std::vector<Term> wires_;
};

/// A mistyped model would otherwise just let no gate be faulty.
void check_fault_model(const std::string& model, Diagnoser& diagnoser) {
  prolog::Engine& engine = diagnoser.engine();
  diagnoser.declare("fault_model", 1);
  const Term name = engine.heap().variable();
  std::vector<std::string> known;
  for (prolog::Query query(engine, engine.compound("fault_model", {name})); query.next();) {
    known.push_back(replaced(prolog::write_term(name, engine.syntax()), '_', '-'));
  }
  if (!known.empty() && std::count(known.begin(), known.end(), model) == 0) {
    throw input::InputError(fmt::format("--faults: the theory has no fault model {}.{} It has {}.",
                                        input::in_quotes(model), prolog::did_you_mean(model, known),
                                        fmt::join(known, ", ")));
  }
}

void describe_suspects(const Circuit& circuit, std::vector<report::Suspect>& suspects) {
  std::map<std::string_view, report::Suspect*> by_id;
  for (report::Suspect& suspect : suspects) {
    by_id.emplace(suspect.id, &suspect);
  }
  for (const Gate& gate : circuit.gates) {
    if (const auto found = by_id.find(gate.id); found != by_id.end()) {
      std::vector<std::string_view> inputs;
      inputs.reserve(gate.inputs.size());
      for (const WireId wire : gate.inputs) {
        inputs.emplace_back(circuit.wires[index(wire)]);
      }
      found->second->description = fmt::format("{} = {}({})", circuit.wires[index(gate.output)],
                                               name_of(gate.type), fmt::join(inputs, ", "));
    }
  }
}

std::string advice_for(const report::DiagnosisReport& report) {
  if (report.fault_model != "periodic") {
    return fmt::format(
        "Either a reading is wrong, or the faults are not {}. Try --faults periodic{}.",
        report.fault_model, report.trusts_passing ? ", or leave out --trust-passing" : "");
  }
  return "Check the readings, and any priors of 0 or rules that keep a gate from being faulty.";
}

}  // namespace

std::string_view theory_text() { return embedded_text(circuit_library_files(), "theory"); }
std::string_view arithmetic_theory_text() {
  return embedded_text(circuit_library_files(), "arithmetic");
}

report::DiagnosisReport diagnose(const Circuit& circuit, const Tests& tests,
                                 const FaultOptions& faults, const diagnosis::Options& options) {
  report::DiagnosisReport report = diagnosis::blank_report(options);
  report.kind = "circuit";
  report.model = circuit.name;
  report.component_noun = circuit.is_over_numbers() ? "component" : "gate";
  report.component_count = circuit.gates.size();
  report.fault_model = replaced(faults.model, '_', '-');
  report.trusts_passing = faults.trusts_passing;
  report.observation_count = tests.count();
  report.advice = advice_for(report);
  try {
    Diagnoser diagnoser(options);
    Facts facts(circuit, diagnoser);
    facts.add_model(tests.count(), report.fault_model);
    if (circuit.is_over_numbers()) {
      diagnoser.load_theory(arithmetic_theory_text(), "arithmetic theory");
      check_fault_model(report.fault_model, diagnoser);
      diagnose_by_propagation(circuit, tests.of_numbers, diagnoser, report);
    } else {
      report.failures = find_failures(circuit, tests.of_bits, options.engine.stop);
      diagnoser.load_theory(theory_text(), "circuit theory");
      check_fault_model(report.fault_model, diagnoser);
      const diagnosis::Findings findings =
          diagnoser.explain(facts.observations(tests.of_bits, report));
      diagnoser.list({&findings, 1}, report);
    }
  } catch (const prolog::Interrupted&) {
    return report;
  }
  describe_suspects(circuit, report.suspects);
  return report;
}

}  // namespace culprit::circuit
