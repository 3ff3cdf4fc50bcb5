#include "apps/kinds/circuit/diagnose.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "apps/data/model_header.hpp"
#include "apps/kinds/circuit/hints/fewest_heads.hpp"
#include "apps/kinds/circuit/hints/single_faults.hpp"
#include "apps/kinds/circuit/propagation.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::circuit {
namespace {

using abduction::Minimality;
using investigation::Component;
using investigation::Findings;
using report::DiagnosisReport;

void describe_suspects(const Circuit& circuit, std::vector<report::Suspect>& suspects) {
  const investigation::Descriptions descriptions(suspects);
  for (const Gate& gate : circuit.gates) {
    if (std::string* description = descriptions.of(gate.id)) {
      std::vector<std::string_view> inputs;
      inputs.reserve(gate.inputs.size());
      for (const WireId wire : gate.inputs) {
        inputs.emplace_back(circuit.wires[index(wire)]);
      }
      *description = fmt::format("{} = {}({})", circuit.wires[index(gate.output)],
                                 name_of(gate.type), fmt::join(inputs, ", "));
    }
  }
}

std::string advice_for(const FaultOptions& faults) {
  if (faults.model != "periodic") {
    return fmt::format(
        "Either a reading is wrong, or the faults are not {}. Try --faults periodic{}.",
        faults.model, faults.trusts_passing ? ", or leave out --trust-passing" : "");
  }
  return "Check the readings, and any priors of 0 or rules that keep a gate from being faulty.";
}

double prior_of(const Gate& gate) { return gate.prior.value_or(data::default_prior); }

/// Alike, and so low that fewer faults are always likelier.
bool are_priors_alike(const Circuit& circuit) {
  const auto first = std::ranges::find_if(circuit.gates, &Gate::can_fail);
  return std::all_of(first, circuit.gates.end(), [&](const Gate& gate) {
    return !gate.can_fail() || (prior_of(gate) == prior_of(*first) && prior_of(gate) < 0.49);
  });
}

}  // namespace

CircuitDiagnoser::CircuitDiagnoser(const Circuit& circuit, FaultOptions faults,
                                   const investigation::Options& options, bool will_repeat)
    : circuit_(circuit),
      faults_(std::move(faults)),
      options_(options),
      will_repeat_(will_repeat),
      are_priors_alike_(are_priors_alike(circuit)) {
  std::ranges::replace(faults_.model, '_', '-');
  for (const Gate& gate : circuit.gates) {
    catalogue_.add(gate.id, gate.can_fail() ? abduction::cost_of_prior(prior_of(gate)) : 0);
  }
}

CircuitTheory& CircuitDiagnoser::theory() {
  if (!theory_) {
    const Stage stage("load the theory");
    theory_.emplace(circuit_, faults_, options_);
    if (options_.may_reduce()) {
      theory_->diagnoser.catalogue = catalogue_;
    }
  }
  theory_->diagnoser.engine().machine().stop_on(options_.engine.stop);
  return *theory_;
}

bool CircuitDiagnoser::wants_smallest() const {
  const Minimality minimality = options_.selection.minimality;
  return minimality == Minimality::Cardinality ||
         (minimality == Minimality::LeastCost && are_priors_alike_);
}

investigation::Choice CircuitDiagnoser::choice_of(std::span<const std::size_t> gates) {
  investigation::Choice choice(gates.size());
  std::ranges::transform(gates, choice.begin(),
                         [](std::size_t gate) { return static_cast<Component>(gate); });
  return choice;
}

/// Under periodic faults a test that passes says nothing, as a faulty gate may have been right.
Findings CircuitDiagnoser::ask_theory(std::span<const Test> tests, const DiagnosisReport& report,
                                      const std::function<bool(std::size_t)>& is_suspect,
                                      std::size_t limit) {
  CircuitTheory& own = theory();
  if (!options_.may_reduce()) {
    own.diagnoser.catalogue = {};  // A user's rules may make the costs depend on the tests.
  }
  std::vector<std::size_t> numbers(tests.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  if (options_.may_reduce() && faults_.model == "periodic") {
    numbers.resize(report.failures.size());
    std::ranges::transform(report.failures, numbers.begin(), &report::Failure::number);
  } else if (own.set_test_count(tests.size())) {
    reused_ = {};
  }
  const prolog::Checkpoint checkpoint(own.diagnoser.engine());
  abduction::Problem problem =
      own.diagnoser.problem(own.observations(tests, numbers, report.failures));
  problem.selection.limit = limit;
  problem.reused = will_repeat_ ? &reused_ : nullptr;
  if (is_suspect) {
    problem.method = abduction::Method::Compiled;
    problem.standing = [&](prolog::Term fault) {
      return is_suspect(own.gate_in(fault)) ? abduction::Standing::Usual
                                            : abduction::Standing::Excluded;
    };
  }
  return own.diagnoser.explain(problem);
}

/// In one test with known inputs, each head can be replaced whatever the others are.
Findings CircuitDiagnoser::solve_one(const Test& test, const Cones& cones) const {
  const Stage stage("solve");
  Findings findings =
      find_fewest_heads(circuit_, cones, test, options_.to_find().limit, options_.engine.stop);
  const Stage expanding("expand cones");
  for (investigation::Family& family : findings.families) {
    std::vector<std::size_t> heads(family.size());
    std::ranges::transform(family, heads.begin(), [](const investigation::Choice& choice) {
      return static_cast<std::size_t>(choice[0]);
    });
    std::ranges::transform(cones.stand_ins(heads, test), family.begin(),
                           [&](const std::vector<std::size_t>& gates) { return choice_of(gates); });
  }
  return findings;
}

/// The smallest diagnoses are those of the heads, with some heads replaced by gates under them.
Findings CircuitDiagnoser::ask_of_heads(std::span<const Test> tests, const DiagnosisReport& report,
                                        const Cones& cones) {
  const std::size_t limit = options_.to_find().limit;
  will_repeat_ = true;
  Findings findings = ask_theory(
      tests, report, [&](std::size_t gate) { return cones.is_head(gate); }, limit);
  if (findings.ending != abduction::Ending::Complete || findings.families.empty()) {
    return findings;
  }
  std::vector<bool> is_used(circuit_.gates.size());
  for (const investigation::Family& family : findings.families) {
    for (const investigation::Choice& choice : family) {
      is_used[static_cast<std::size_t>(choice[0])] = true;
    }
  }
  return ask_theory(
      tests, report,
      [&](std::size_t gate) { return cones.is_heard(gate) && is_used[cones.head_of(gate)]; },
      limit);
}

Findings CircuitDiagnoser::find(std::span<const Test> tests, DiagnosisReport& report) {
  const Stage stage("simulate");
  const std::vector<Block> blocks = run_healthy(circuit_, tests);
  report.failures = find_failures(circuit_, tests, blocks, options_.engine.stop);
  const std::size_t limit = options_.to_find().limit;
  const bool is_known_model =
      faults_.model == "periodic" || faults_.model == "stuck-at" || faults_.model == "consistent";
  if (!options_.may_reduce() || options_.method == abduction::Method::Search || !is_known_model) {
    return ask_theory(tests, report, {}, limit);
  }
  if (report.failures.empty()) {
    return {{{}}};
  }
  const bool knows_inputs = knows_all_inputs(circuit_, blocks);
  if (wants_smallest() && knows_inputs) {
    const std::vector<std::size_t> alone =
        find_single_faults(circuit_, blocks, faults_, options_.threads, options_.engine.stop);
    if (!alone.empty()) {
      return {{{choice_of(alone)}}};
    }
  }
  const Cones cones(circuit_, blocks);
  if (wants_smallest() && faults_.model == "periodic" && (are_priors_alike_ || limit == 0)) {
    return knows_inputs && report.failures.size() == 1
               ? solve_one(tests[report.failures[0].number - 1], cones)
               : ask_of_heads(tests, report, cones);
  }
  return ask_theory(
      tests, report, [&](std::size_t gate) { return cones.is_heard(gate); }, limit);
}

/// The account takes each test by itself, and knows nothing of priors, fault models or rules. So
/// for gates that the user names, the theory has the last word.
void CircuitDiagnoser::advise(const Tests& tests, const AdviceOptions& advice,
                              DiagnosisReport& report) {
  if (circuit_.is_over_numbers() || report.status == DiagnosisReport::Status::Stopped) {
    return;
  }
  const Stage stage("advise");
  circuit::advise(circuit_, tests.of_bits, advice, options_.engine.stop, report);
  std::optional<report::Account>& account =
      std::get<report::CircuitDetails>(report.details).account;
  if (!account || !account->unexplained.empty() || !advice.explained || advice.explained->empty()) {
    return;
  }
  const std::vector<std::string> ids = account->faults;
  const auto is_named = [&](std::size_t gate) {
    return gate < circuit_.gates.size() && std::ranges::count(ids, circuit_.gates[gate].id) > 0;
  };
  const Findings findings = ask_theory(tests.of_bits, report, is_named, 1);
  if (findings.families.empty() && findings.ending != abduction::Ending::Stopped) {
    account = report::Account{.faults = ids, .is_ruled_out = true};
  }
}

DiagnosisReport CircuitDiagnoser::diagnose(const Tests& tests) {
  DiagnosisReport report = investigation::blank_report(options_);
  report.kind = "circuit";
  report.model = circuit_.name;
  report.component_noun = circuit_.is_over_numbers() ? "component" : "gate";
  report.component_count = circuit_.gates.size();
  report.fault_model = faults_.model;
  report.trusts_passing = faults_.trusts_passing;
  report.observation_count = tests.count();
  report.advice = advice_for(faults_);
  auto& details = std::get<report::CircuitDetails>(report.details);
  details.scan_cells = circuit_.scan_cells;
  try {
    if (circuit_.is_over_numbers()) {
      theory_.reset();  // Pfc keeps the facts of the last tests.
      diagnose_by_propagation(circuit_, tests.of_numbers, theory().diagnoser, report);
    } else {
      Findings findings = find(tests.of_bits, report);
      const Stage stage("list");
      const investigation::Catalogue& catalogue =
          options_.may_reduce() ? catalogue_ : theory().diagnoser.catalogue;
      investigation::merge_families(findings.families);
      list_diagnoses({&findings, 1}, catalogue, options_.selection.limit, report);
      details.families = ranked_families(findings, catalogue);
    }
  } catch (const Interrupted&) {
    return report;
  }
  describe_suspects(circuit_, report.suspects);
  return report;
}

}  // namespace culprit::circuit
