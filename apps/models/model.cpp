#include "apps/models/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/circuit/facts.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/planning/facts.hpp"
#include "apps/planning/readers.hpp"
#include "apps/power/diagnose.hpp"
#include "apps/power/readers.hpp"
#include "prolog/text/spelling.hpp"

namespace culprit::models {
namespace {

using circuit::Circuit;
using planning::Plan;
using power::Network;

constexpr std::array kinds{"circuit", "power", "plan"};  // In the order of the variant.

std::string extension_of(const std::string& path) {
  return prolog::lower_case(std::filesystem::path(path).extension().string());
}

void read_json(std::string_view text, Model& model, const input::Warn& warn) {
  input::JsonValue document = input::parse_json(text, model.file);
  const input::Json root(document, model.file);
  if (root.find("_object")) {
    model.structure = power::read_pandapower(root, model.file);
    return;
  }
  const std::string kind = prolog::lower_case(prolog::trimmed(root.at("kind").name()));
  const std::string stem = std::filesystem::path(model.file).stem();
  if (kind == "circuit") {
    model.structure = circuit::read_json_circuit(root, stem, warn);
  } else if (kind == "power") {
    model.structure = power::read_json_network(root, stem, warn);
  } else if (kind == "plan") {
    model.structure = planning::read_json_plan(root, stem, warn);
  } else {
    root.at("kind").place().refuse(fmt::format(
        "{} is not a kind of model.{} The kinds are circuit, power and plan.",
        input::in_quotes(kind),
        prolog::did_you_mean(kind, std::vector<std::string>(kinds.begin(), kinds.end()))));
  }
  if (const auto key = std::ranges::find(document.keys, "observations");
      key != document.keys.end()) {
    model.observations =
        std::move(document.items[static_cast<std::size_t>(key - document.keys.begin())]);
  }
}

std::vector<std::string> observable_names(const Circuit& circuit) { return circuit.wires; }

}  // namespace

bool is_model_file(const std::string& path) {
  constexpr std::array extensions{".json", ".bench", ".v", ".blif", ".m", ".sm"};
  return std::ranges::count(extensions, extension_of(path)) > 0;
}

Model read_model(const std::string& path, const input::Warn& warn) {
  return parse_model(prolog::read_text_file(path, warn), path, warn);
}

Model parse_model(std::string_view text, const std::string& path, const input::Warn& warn) {
  const std::string extension = extension_of(path);
  Model model{path, {}};
  if (extension == ".m") {
    model.structure = power::read_matpower(text, path);
  } else if (extension == ".sm") {
    model.structure = planning::read_psplib(text, path);
  } else if (extension == ".v") {
    model.structure = circuit::read_verilog(text, path);
  } else if (extension == ".blif") {
    model.structure = circuit::read_blif(text, path, warn);
  } else if (extension == ".json" ||
             (extension != ".bench" && prolog::trimmed(text).find_first_of("[{") == 0)) {
    read_json(text, model, warn);
  } else {
    model.structure = circuit::read_bench(text, path);
  }
  if (const Network* network = std::get_if<Network>(&model.structure)) {
    power::warn_of_dead_nodes(*network, {path}, warn);
  }
  if (const Circuit* circuit = std::get_if<Circuit>(&model.structure);
      circuit != nullptr && circuit->scan_cells > 0) {
    warn(input::Place{path}.warning(
        fmt::format("its flip-flops ({}) are taken as scan cells: the output of each is an input, "
                    "and its input an output.",
                    circuit->scan_cells)));
  }
  return model;
}

std::string to_json(const Model& model) {
  return std::visit(
      [&](const auto& structure) {
        input::ModelText text(kinds[model.structure.index()], structure.name);
        write_json(structure, text);
        std::vector<std::string> observations(model.observations.items.size());
        std::ranges::transform(model.observations.items, observations.begin(), input::json_text);
        if (!observations.empty()) {
          text.add_list("observations", observations);
        }
        return text.finish();
      },
      model.structure);
}

const Circuit& logic_gates_of(const Model& model, std::string_view what) {
  const Circuit* circuit = std::get_if<Circuit>(&model.structure);
  if (circuit == nullptr || circuit->is_over_numbers()) {
    input::Place{model.file}.refuse(fmt::format("{} is only for circuits of logic gates.", what));
  }
  return *circuit;
}

const Plan& plan_of(const Model& model) {
  if (!std::holds_alternative<Plan>(model.structure)) {
    input::Place{model.file}.refuse("this is no plan. Try \"culprit diagnose\".");
  }
  return std::get<Plan>(model.structure);
}

std::vector<input::Observation> read_observations(const Model& model, const Evidence& evidence,
                                                  const input::Warn& warn) {
  constexpr std::array nouns{"wire", "node", "step"};
  const std::vector<std::string> known = std::visit(
      [](const auto& structure) { return observable_names(structure); }, model.structure);
  const input::ObservableNames names(known, evidence.ignored, nouns[model.structure.index()]);
  if (evidence.file) {
    return input::read_observation_file(*evidence.file, names, warn);
  }
  if (model.observations.kind == input::JsonValue::Kind::Null) {
    return {};
  }
  return input::read_observations(input::Json(model.observations, model.file, "observations"),
                                  names);
}

void check_observations(const Model& model, std::span<const input::Observation> observations) {
  if (const Circuit* circuit = std::get_if<Circuit>(&model.structure)) {
    circuit::read_tests(*circuit, observations);
  } else if (const Network* network = std::get_if<Network>(&model.structure)) {
    power::read_calls(*network, observations);
  } else {
    planning::read_runs(std::get<Plan>(model.structure), observations);
  }
}

std::vector<std::pair<std::string, std::string_view>> theories() {
  return {{"circuit", circuit::theory_text()},
          {"arithmetic", circuit::arithmetic_theory_text()},
          {"power", power::theory_text()},
          {"plan", planning::theory_text()}};
}

}  // namespace culprit::models
