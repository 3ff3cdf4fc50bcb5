/// Reads circuits and their tests. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/circuit/circuit.hpp"
#include "apps/input/model_header.hpp"
#include "apps/input/observations.hpp"

namespace culprit::circuit {

Circuit read_json_circuit(const input::Json& model, const std::string& fallback_name,
                          const input::Warn& warn);
/// The ISCAS netlist format. A gate's id is the name of its output.
Circuit read_bench(std::string_view text, const std::string& file);

/// Structural Verilog. A gate's id is the name of its instance, or else of its output.
Circuit read_verilog(std::string_view text, const std::string& file);
/// Each `.names` is one gate, whose id is the name of its output.
Circuit read_blif(std::string_view text, const std::string& file, const input::Warn& warn);

void warn_of_scan_cells(const Circuit& circuit, const input::Place& file, const input::Warn& warn);

void write_json(const Circuit& circuit, input::ModelText& text);

/// The names in the observations are the circuit's wires.
Tests read_tests(const Circuit& circuit, std::span<const input::Observation> observations);

}  // namespace culprit::circuit
