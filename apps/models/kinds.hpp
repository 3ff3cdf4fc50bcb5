/// What differs between the kinds of model. Code visits `Model::structure` and asks these, so a
/// new kind does not compile until it has all of them.
#pragma once

#include "apps/kinds/circuit/diagram.hpp"
#include "apps/kinds/circuit/readers.hpp"
#include "apps/kinds/planning/readers.hpp"
#include "apps/kinds/power/diagram.hpp"
#include "apps/kinds/power/readers.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::models {

using Observations = std::span<const data::Observation>;

template <typename Structure>
struct Kind;

template <>
struct Kind<circuit::Circuit> {
  static constexpr const char* name = "circuit";
  static constexpr const char* observed_noun = "wire";
  static constexpr auto read_json = circuit::read_json_circuit;
  static constexpr auto read_evidence = circuit::read_tests;
  static constexpr auto warn_of_oddities = circuit::warn_of_scan_cells;
  static const std::vector<std::string>& observable(const circuit::Circuit& circuit) {
    return circuit.wires;
  }
  static std::optional<report::Diagram> diagram(const circuit::Circuit& circuit,
                                                Observations /*observations*/,
                                                const report::DiagnosisReport& report) {
    return diagram_of(circuit, report);
  }
};

template <>
struct Kind<power::Network> {
  static constexpr const char* name = "power";
  static constexpr const char* observed_noun = "node";
  static constexpr auto read_json = power::read_json_network;
  static constexpr auto read_evidence = power::read_calls;
  static constexpr auto warn_of_oddities = power::warn_of_dead_nodes;
  static constexpr auto observable = power::observable_names;
  static std::optional<report::Diagram> diagram(const power::Network& network,
                                                Observations observations,
                                                const report::DiagnosisReport& report) {
    return diagram_of(network, power::read_calls(network, observations), report);
  }
};

template <>
struct Kind<planning::Plan> {
  static constexpr const char* name = "plan";
  static constexpr const char* observed_noun = "step";
  static constexpr auto read_json = planning::read_json_plan;
  static constexpr auto read_evidence = planning::read_runs;
  static void warn_of_oddities(const planning::Plan& /*plan*/, const data::Place& /*file*/,
                               const Warn& /*warn*/) {}
  static constexpr auto observable = planning::observable_names;
  /// Its picture is a Gantt chart, which the report holds.
  static std::optional<report::Diagram> diagram(const planning::Plan& /*plan*/,
                                                Observations /*observations*/,
                                                const report::DiagnosisReport& /*report*/) {
    return std::nullopt;
  }
};

}  // namespace culprit::models
