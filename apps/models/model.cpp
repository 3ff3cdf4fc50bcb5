#include "apps/models/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "apps/kinds/circuit/facts.hpp"
#include "apps/kinds/planning/facts.hpp"
#include "apps/kinds/power/facts.hpp"
#include "apps/models/kinds.hpp"
#include "base/spelling.hpp"

namespace culprit::models {
namespace {

using circuit::Circuit;
using planning::Plan;

constexpr std::array model_extensions{".json", ".bench", ".v", ".blif", ".m", ".sm"};

template <typename... Structures>
void read_structure(const data::Json& root, const std::string& file,
                    std::variant<Structures...>& structure, const Warn& warn) {
  const std::string kind = lower_case(trimmed(root.at("kind").name()));
  const std::vector<std::string> kinds{Kind<Structures>::name...};
  if (std::ranges::count(kinds, kind) == 0) {
    root.at("kind").place().refuse(fmt::format(
        "{} is not a kind of model.{} The kinds are {} and {}.", data::in_quotes(kind),
        did_you_mean(kind, kinds), fmt::join(kinds.begin(), kinds.end() - 1, ", "), kinds.back()));
  }
  const std::string stem = std::filesystem::path(file).stem();
  ((kind == Kind<Structures>::name ? void(structure = Kind<Structures>::read_json(root, stem, warn))
                                   : void()),
   ...);
}

std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

void read_json(std::string_view text, Model& model, const Warn& warn) {
  data::JsonValue document = data::parse_json(text, model.file);
  const data::Json root(document, model.file);
  if (root.find("_object")) {
    model.structure = power::read_pandapower(root, model.file);
    return;
  }
  read_structure(root, model.file, model.structure, warn);
  if (const auto key = std::ranges::find(document.keys, "observations");
      key != document.keys.end()) {
    model.observations =
        std::move(document.items[static_cast<std::size_t>(key - document.keys.begin())]);
  }
}

Circuit read_unknown(std::string_view text, const std::string& path) {
  try {
    return circuit::read_bench(text, path);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} It was read as a .bench file, as its name ends in none of {}.",
                                 error.what(), fmt::join(model_extensions, ", ")));
  }
}

}  // namespace

bool is_model_file(const std::string& path) {
  return std::ranges::count(model_extensions, extension_of(path)) > 0;
}

Model read_model(const std::string& path, const Warn& warn) {
  return parse_model(read_text_file(path, warn), path, warn);
}

Model parse_model(std::string_view text, const std::string& path, const Warn& warn) {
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
  } else if (extension == ".bench") {
    model.structure = circuit::read_bench(text, path);
  } else if (extension == ".json" || trimmed(text).find_first_of("[{") == 0) {
    read_json(text, model, warn);
  } else {
    model.structure = read_unknown(text, path);
  }
  std::visit([&]<typename Own>(const Own& own) { Kind<Own>::warn_of_oddities(own, {path}, warn); },
             model.structure);
  return model;
}

std::string to_json(const Model& model) {
  std::vector<std::string> observations;
  if (model.observations.kind != data::JsonValue::Kind::Null) {
    const data::Json list(model.observations, model.file, "observations");
    for (const data::Json& observation : list.items()) {
      observations.push_back(data::json_text(observation.value()));
    }
  }
  return std::visit(
      [&]<typename Own>(const Own& own) {
        data::ModelText text(Kind<Own>::name, own.name);
        write_json(own, text);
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
    data::Place{model.file}.refuse(fmt::format("{} is only for circuits of logic gates.", what));
  }
  return *circuit;
}

const Plan& plan_of(const Model& model) {
  if (!std::holds_alternative<Plan>(model.structure)) {
    data::Place{model.file}.refuse("this is no plan. Try \"culprit diagnose\".");
  }
  return std::get<Plan>(model.structure);
}

std::vector<data::Observation> read_observations(const Model& model, const Evidence& evidence,
                                                 const Warn& warn) {
  const auto [known, noun] = std::visit(
      []<typename Own>(const Own& own) {
        return std::pair(Kind<Own>::observable(own), Kind<Own>::observed_noun);
      },
      model.structure);
  const data::ObservableNames names(known, evidence.ignored, noun);
  if (evidence.file) {
    return data::read_observation_file(*evidence.file, names, warn);
  }
  if (model.observations.kind == data::JsonValue::Kind::Null) {
    return {};
  }
  return data::read_observations(data::Json(model.observations, model.file, "observations"), names);
}

void check_observations(const Model& model, std::span<const data::Observation> observations) {
  std::visit([&]<typename Own>(const Own& own) { Kind<Own>::read_evidence(own, observations); },
             model.structure);
}

std::optional<report::Diagram> diagram_of(const Model& model,
                                          std::span<const data::Observation> observations,
                                          const report::DiagnosisReport& report) {
  return std::visit(
      [&]<typename Own>(const Own& own) { return Kind<Own>::diagram(own, observations, report); },
      model.structure);
}

std::vector<std::pair<std::string, std::string_view>> theories() {
  return {{"circuit", circuit::theory_text()},
          {"arithmetic", circuit::arithmetic_theory_text()},
          {"power", power::theory_text()},
          {"plan", planning::theory_text()}};
}

}  // namespace culprit::models
