#include "apps/models/model_diagnoser.hpp"

#include "apps/kinds/circuit/readers.hpp"
#include "apps/kinds/planning/questions.hpp"
#include "apps/kinds/planning/readers.hpp"
#include "apps/kinds/power/diagnose.hpp"
#include "apps/kinds/power/readers.hpp"

namespace culprit::models {

ModelDiagnoser::ModelDiagnoser(const Model& model, const circuit::FaultOptions& faults,
                               investigation::Options options, bool will_repeat)
    : model_(model), options_(std::move(options)) {
  if (const auto* circuit = std::get_if<circuit::Circuit>(&model.structure)) {
    of_circuit_ =
        std::make_unique<circuit::CircuitDiagnoser>(*circuit, faults, options_, will_repeat);
  } else if (faults != circuit::FaultOptions{}) {
    data::Place{model.file}.refuse(
        "this is no circuit, and some of the options are only for circuits.");
  }
}

report::DiagnosisReport ModelDiagnoser::diagnose(std::span<const data::Observation> observations,
                                                 const circuit::AdviceOptions& advice) {
  if (advice.explained) {
    logic_gates_of(model_, "explaining a diagnosis");
  }
  return std::visit([&](const auto& own) { return diagnose(own, observations, advice); },
                    model_.structure);
}

report::DiagnosisReport ModelDiagnoser::diagnose(const circuit::Circuit& circuit,
                                                 Observations observations, const Advice& advice) {
  const circuit::Tests tests = circuit::read_tests(circuit, observations);
  report::DiagnosisReport report = of_circuit_->diagnose(tests);
  of_circuit_->advise(tests, advice, report);
  return report;
}

report::DiagnosisReport ModelDiagnoser::diagnose(const power::Network& network,
                                                 Observations observations,
                                                 const Advice& /*advice*/) {
  report::DiagnosisReport report =
      power::diagnose(network, power::read_calls(network, observations), options_);
  report.observation_count = observations.size();  // Some may hold no call.
  return report;
}

report::DiagnosisReport ModelDiagnoser::diagnose(const planning::Plan& plan,
                                                 Observations observations,
                                                 const Advice& /*advice*/) {
  return observations.empty()
             ? planning::diagnose_requirements(plan, options_)
             : planning::diagnose_overruns(plan, planning::read_runs(plan, observations), options_);
}

}  // namespace culprit::models
