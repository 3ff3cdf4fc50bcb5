/// Hands a model and its observations to the app for its kind.
#pragma once

#include "apps/kinds/circuit/diagnose.hpp"
#include "apps/models/model.hpp"

namespace culprit::models {

class ModelDiagnoser {
 public:
  /// The model must outlive it. With `will_repeat`, a circuit is grounded once for all calls.
  ModelDiagnoser(const Model& model, const circuit::FaultOptions& faults,
                 investigation::Options options, bool will_repeat = false);
  ModelDiagnoser(const ModelDiagnoser&) = delete;
  ModelDiagnoser& operator=(const ModelDiagnoser&) = delete;

  report::DiagnosisReport diagnose(std::span<const data::Observation> observations,
                                   const circuit::AdviceOptions& advice = {});
  void stop_on(std::stop_token stop) { options_.engine.stop = std::move(stop); }

 private:
  using Observations = std::span<const data::Observation>;
  using Advice = circuit::AdviceOptions;

  // One for each kind of model.
  report::DiagnosisReport diagnose(const circuit::Circuit& circuit, Observations observations,
                                   const Advice& advice);
  report::DiagnosisReport diagnose(const power::Network& network, Observations observations,
                                   const Advice& advice);
  report::DiagnosisReport diagnose(const planning::Plan& plan, Observations observations,
                                   const Advice& advice);

  const Model& model_;
  investigation::Options options_;
  std::unique_ptr<circuit::CircuitDiagnoser> of_circuit_;
};

}  // namespace culprit::models
