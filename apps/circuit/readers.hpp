/// Reads circuits and their tests. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/circuit/circuit.hpp"
#include "apps/input/json.hpp"

namespace culprit::circuit {

Circuit read_json_circuit(const input::Json& model, const std::string& fallback_name,
                          const input::Warn& warn);
/// The ISCAS netlist format. A gate's id is the name of its output.
Circuit read_bench(std::string_view text, const std::string& file);

struct Sources {
  std::string model;
  std::optional<std::string> observations{};  ///< In place of those in the model.
  std::vector<std::string> ignored{};         ///< Observed names to pass over.
};

/// Tells the format of the model by its extension, or else by its first character.
TestedCircuit read_tested_circuit(const Sources& sources, const input::Warn& warn);

}  // namespace culprit::circuit
