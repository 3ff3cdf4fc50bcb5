#include "apps/models/model_diagnoser.hpp"

#include "apps/circuit/readers.hpp"
#include "apps/planning/questions.hpp"
#include "apps/planning/readers.hpp"
#include "apps/power/diagnose.hpp"
#include "apps/power/readers.hpp"

namespace culprit::models {

ModelDiagnoser::ModelDiagnoser(const Model& model, const circuit::FaultOptions& faults,
                               diagnosis::Options options, bool will_repeat)
    : model_(model), options_(std::move(options)) {
  if (const auto* circuit = std::get_if<circuit::Circuit>(&model.structure)) {
    of_circuit_.emplace(*circuit, faults, options_, will_repeat);
  } else if (faults != circuit::FaultOptions{}) {
    input::Place{model.file}.refuse(
        "this is no circuit, and some of the options are only for circuits.");
  }
}

report::DiagnosisReport ModelDiagnoser::diagnose(std::span<const input::Observation> observations,
                                                 const circuit::AdviceOptions& advice) {
  if (advice.explained) {
    logic_gates_of(model_, "explaining a diagnosis");
  }
  if (of_circuit_) {
    const auto& circuit = std::get<circuit::Circuit>(model_.structure);
    const circuit::Tests tests = circuit::read_tests(circuit, observations);
    report::DiagnosisReport report = of_circuit_->diagnose(tests);
    if (!circuit.is_over_numbers() && report.status != report::DiagnosisReport::Status::Stopped) {
      const abduction::Statistics::Stage stage(options_.statistics, "advise");
      advise(circuit, tests.of_bits, advice, options_.engine.stop, report);
      // The account takes each test by itself, and knows nothing of priors, fault models or rules.
      std::optional<report::Account>& account =
          std::get<report::CircuitDetails>(report.details).account;
      if (account && account->unexplained.empty() && advice.explained &&
          !advice.explained->empty() &&
          !of_circuit_->may_explain(account->faults, tests.of_bits, report)) {
        account = report::Account{.faults = account->faults, .is_ruled_out = true};
      }
    }
    return report;
  }
  if (const auto* network = std::get_if<power::Network>(&model_.structure)) {
    return power::diagnose(*network, power::read_calls(*network, observations), options_);
  }
  const auto& plan = std::get<planning::Plan>(model_.structure);
  return observations.empty()
             ? planning::diagnose_requirements(plan, options_)
             : planning::diagnose_overruns(plan, planning::read_runs(plan, observations), options_);
}

}  // namespace culprit::models
