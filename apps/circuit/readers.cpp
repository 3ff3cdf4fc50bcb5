#include "apps/circuit/readers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/input/observations.hpp"
#include "apps/input/values.hpp"

namespace culprit::circuit {
namespace {

Test test_from(const input::Observation& observation, const Circuit& circuit) {
  Test test;
  test.reserve(observation.readings.size());
  for (const auto& [name, value] : observation.readings) {
    const std::optional<bool> bit = input::truth_value(value);
    if (!bit) {
      observation.place.refuse(
          fmt::format("the value {} of {} is not 0 or 1. Leave it empty if it is unknown.",
                      input::in_quotes(value), input::in_quotes(circuit.wires[name])));
    }
    test.push_back({static_cast<WireId>(name), *bit});
  }
  std::sort(test.begin(), test.end(), [](Reading a, Reading b) { return a.wire < b.wire; });
  return test;
}

NumberTest number_test_from(const input::Observation& observation, const Circuit& circuit) {
  NumberTest test;
  for (const auto& [name, value] : observation.readings) {
    const std::optional<std::string> number = input::exact_number(value);
    if (!number) {
      observation.place.refuse(
          fmt::format("the value {} of {} is not a number such as 12, -2.5 or 1/3.",
                      input::in_quotes(value), input::in_quotes(circuit.wires[name])));
    }
    test.push_back({static_cast<WireId>(name), *number});
  }
  std::sort(test.begin(), test.end(), [](const auto& a, const auto& b) { return a.wire < b.wire; });
  return test;
}

bool is_json(const std::filesystem::path& path, std::string_view text) {
  const std::string extension = prolog::lower_case(path.extension().string());
  if (extension == ".v" || extension == ".blif") {
    input::Place{path}.refuse(
        "this netlist format is not supported. Give a JSON model or a .bench file.");
  }
  return extension == ".json" ||
         (extension != ".bench" && prolog::trimmed(text).find_first_of("[{") == 0);
}

}  // namespace

TestedCircuit read_tested_circuit(const Sources& sources, const input::Warn& warn) {
  const std::string text = prolog::read_text_file(sources.model, warn);
  TestedCircuit tested;
  input::JsonValue document;
  std::optional<input::Json> own_observations;
  if (is_json(sources.model, text)) {
    document = input::parse_json(text, sources.model);
    const input::Json model(document, sources.model);
    tested.circuit = read_json_circuit(model, std::filesystem::path(sources.model).stem(), warn);
    own_observations = model.find("observations");
  } else {
    tested.circuit = read_bench(text, sources.model);
  }

  const input::ObservableNames names(tested.circuit.wires, sources.ignored, "wire");
  std::vector<input::Observation> observations;
  if (sources.observations) {
    observations = input::read_observation_file(*sources.observations, names, warn);
  } else if (own_observations) {
    observations = input::read_observations(*own_observations, names);
  }
  for (const input::Observation& observation : observations) {
    if (tested.circuit.is_over_numbers()) {
      tested.number_tests.push_back(number_test_from(observation, tested.circuit));
    } else {
      tested.tests.push_back(test_from(observation, tested.circuit));
    }
  }
  return tested;
}

}  // namespace culprit::circuit
