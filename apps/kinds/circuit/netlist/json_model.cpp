/// Reads and writes the JSON model of a circuit.
#include <fmt/format.h>

#include <algorithm>

#include "apps/data/model_header.hpp"
#include "apps/kinds/circuit/netlist/hierarchy.hpp"
#include "apps/kinds/circuit/readers.hpp"

namespace culprit::circuit {
namespace {

using data::Json;

std::vector<std::string> names_under(const Json& object, std::string_view key) {
  const std::vector<Json> wires = object.items_under(key);
  std::vector<std::string> names(wires.size());
  std::ranges::transform(wires, names.begin(), &Json::name);
  return names;
}

void read_component(const Json& unnamed, const Json* subcircuits, Module& module,
                    const Warn& warn) {
  const std::string id = unnamed.at("id").name();
  const Json component = unnamed.known_as(id);
  const std::string& type = component.at("type").name();
  std::vector<std::string> inputs = names_under(component, "inputs");
  if (subcircuits != nullptr && subcircuits->find(type)) {
    component.warn_of_other_keys({"id", "type", "inputs", "outputs", "output"}, warn);
    const std::optional<Json> output = component.find("output");
    module.instances.push_back(
        {id,
         type,
         {{"inputs", std::move(inputs)},
          {"outputs", output ? std::vector{output->name()} : names_under(component, "outputs")}},
         component.place()});
    return;
  }
  const bool is_flip_flop = lower_case(type) == "dff";
  data::Place place = component.place();
  Cell cell{{id,
             is_flip_flop ? GateType::Buf : gate_type_named(type, place),
             {},
             {},
             data::read_prior(component)},
            std::move(inputs),
            component.at("output").name(),
            std::move(place),
            is_flip_flop};
  if (is_flip_flop) {
    component.warn_of_other_keys({"id", "type", "inputs", "output"}, warn);
  } else if (cell.gate.type != GateType::Table) {
    component.warn_of_other_keys({"id", "type", "inputs", "output", "prior"}, warn);
  } else {
    component.warn_of_other_keys({"id", "type", "inputs", "output", "prior", "rows", "value"},
                                 warn);
    for (const Json& row : component.at("rows").items()) {
      cell.gate.rows.push_back(row.scalar());
    }
    const std::optional<Json> value = component.find("value");
    cell.gate.value = !value || value->truth();
  }
  module.cells.push_back(std::move(cell));
}

std::string table_text(const Gate& gate) {
  if (gate.type != GateType::Table) {
    return "";
  }
  std::vector<std::string> rows(gate.rows.size());
  std::ranges::transform(gate.rows, rows.begin(), data::quoted_json);
  return fmt::format(R"(, "rows": [{}], "value": {:d})", fmt::join(rows, ", "), gate.value);
}

Module read_module(const Json& json, std::string name, const Json* subcircuits, const Warn& warn) {
  Module module{std::move(name),
                json.place(),
                {{"inputs", names_under(json, "inputs"), true},
                 {"outputs", names_under(json, "outputs"), false}}};
  module.cells.reserve(json.at("components").value().items.size());
  for (const Json& component : json.at("components").items()) {
    read_component(component, subcircuits, module, warn);
  }
  return module;
}

}  // namespace

Circuit read_json_circuit(const Json& model, const std::string& fallback_name, const Warn& warn) {
  const std::string name = data::read_header(model, fallback_name);
  model.warn_of_other_keys({"kind", "version", "name", "inputs", "outputs", "components",
                            "subcircuits", "observations", "$schema"},
                           warn);
  const std::optional<Json> subcircuits = model.find("subcircuits");
  const Json* const known = subcircuits ? &*subcircuits : nullptr;
  std::vector<Module> modules;
  modules.push_back(read_module(model, "", known, warn));
  for (std::size_t place = 0; subcircuits && place < subcircuits->keys().size(); ++place) {
    const Json subcircuit = subcircuits->member(place);
    subcircuit.warn_of_other_keys({"inputs", "outputs", "components"}, warn);
    modules.push_back(read_module(subcircuit, subcircuits->keys()[place], known, warn));
  }
  return flatten(modules, modules.front(), name);
}

void write_json(const Circuit& circuit, data::ModelText& text) {
  const auto names = [&](const std::vector<WireId>& wires) {
    std::string list;
    for (const WireId wire : wires) {
      list += (list.empty() ? "" : ", ") + data::quoted_json(circuit.wires[index(wire)]);
    }
    return "[" + list + "]";
  };
  text.add("inputs", names(circuit.inputs));
  text.add("outputs", names(circuit.outputs));
  std::vector<std::string> components;
  components.reserve(circuit.gates.size());
  for (const Gate& gate : circuit.gates) {
    components.push_back(fmt::format(R"({{"id": {}, "type": "{}", "inputs": {}, "output": {}{}}})",
                                     data::quoted_json(gate.id), name_of(gate.type),
                                     names(gate.inputs),
                                     data::quoted_json(circuit.wires[index(gate.output)]),
                                     data::prior_text(gate.prior) + table_text(gate)));
  }
  text.add_list("components", components);
}

}  // namespace culprit::circuit
