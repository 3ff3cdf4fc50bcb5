/// Hands a model and its observations to the app for its kind.
#pragma once

#include "apps/circuit/advice/advice.hpp"
#include "apps/circuit/diagnose.hpp"
#include "apps/models/model.hpp"

namespace culprit::models {

class ModelDiagnoser {
 public:
  /// The model must outlive it. With `will_repeat`, a circuit is grounded once for all calls.
  ModelDiagnoser(const Model& model, const circuit::FaultOptions& faults,
                 diagnosis::Options options, bool will_repeat = false);
  ModelDiagnoser(const ModelDiagnoser&) = delete;
  ModelDiagnoser& operator=(const ModelDiagnoser&) = delete;

  report::DiagnosisReport diagnose(std::span<const input::Observation> observations,
                                   const circuit::AdviceOptions& advice = {});
  void stop_on(std::stop_token stop) { options_.engine.stop = std::move(stop); }

 private:
  const Model& model_;
  diagnosis::Options options_;
  std::optional<circuit::CircuitDiagnoser> of_circuit_;
};

}  // namespace culprit::models
