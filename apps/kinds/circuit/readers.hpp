/// Reads circuits and their tests. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/data/model_header.hpp"
#include "apps/data/observations.hpp"
#include "apps/kinds/circuit/circuit.hpp"

namespace culprit::circuit {

Circuit read_json_circuit(const data::Json& model, const std::string& fallback_name,
                          const Warn& warn);
/// The ISCAS netlist format. A gate's id is the name of its output.
Circuit read_bench(std::string_view text, const std::string& file);

/// Structural Verilog. A gate's id is the name of its instance, or else of its output.
Circuit read_verilog(std::string_view text, const std::string& file);
/// Each `.names` is one gate, whose id is the name of its output.
Circuit read_blif(std::string_view text, const std::string& file, const Warn& warn);

void warn_of_scan_cells(const Circuit& circuit, const data::Place& file, const Warn& warn);

void write_json(const Circuit& circuit, data::ModelText& text);

/// The names in the observations are the circuit's wires.
Tests read_tests(const Circuit& circuit, std::span<const data::Observation> observations);

}  // namespace culprit::circuit
