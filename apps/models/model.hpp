/// A model of any kind: how it is read and written.
#pragma once

#include <variant>

#include "apps/data/observations.hpp"
#include "apps/kinds/circuit/circuit.hpp"
#include "apps/kinds/planning/plan.hpp"
#include "apps/kinds/power/network.hpp"
#include "apps/report/diagnosis_report.hpp"
#include "apps/report/diagram.hpp"

namespace culprit::models {

struct Model {
  std::string file;
  std::variant<circuit::Circuit, power::Network, planning::Plan> structure;
  data::JsonValue observations{};  ///< Its own, or null.
};

/// Is this the extension of a model, and not of a rule file?
bool is_model_file(const std::string& path);
/// Tells the format by the extension, or else by the first character. Throws `InputError`.
Model read_model(const std::string& path, const Warn& warn);
/// The same, from the text of that file.
Model parse_model(std::string_view text, const std::string& path, const Warn& warn);
std::string to_json(const Model& model);

/// Throws `InputError`, which says that `what` needs them, if the model is anything else.
const circuit::Circuit& logic_gates_of(const Model& model, std::string_view what);

/// Throws `InputError` if the model is no plan.
const planning::Plan& plan_of(const Model& model);

struct Evidence {
  std::optional<std::string> file{};   ///< In place of the model's own observations.
  std::vector<std::string> ignored{};  ///< Observed names to pass over.
};

std::vector<data::Observation> read_observations(const Model& model, const Evidence& evidence,
                                                 const Warn& warn);
/// Throws for a value that its kind of model does not take.
void check_observations(const Model& model, std::span<const data::Observation> observations);

/// Nothing if its picture is no graph.
std::optional<report::Diagram> diagram_of(const Model& model,
                                          std::span<const data::Observation> observations,
                                          const report::DiagnosisReport& report);

/// The theories that `culprit theory` prints, by name.
std::vector<std::pair<std::string, std::string_view>> theories();

}  // namespace culprit::models
