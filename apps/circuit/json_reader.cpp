/// Reads and writes the JSON model of a circuit.
#include <fmt/core.h>

#include "apps/circuit/builder.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/input/model_header.hpp"

namespace culprit::circuit {
namespace {

using input::Json;

void read_component(const Json& unnamed, CircuitBuilder& builder, const input::Warn& warn) {
  const std::string id = unnamed.at("id").name();
  const Json component = unnamed.known_as(id);
  component.warn_of_other_keys({"id", "type", "inputs", "output", "prior"}, warn);
  Gate gate{id,
            gate_type_named(component.at("type").name(), component.place()),
            {},
            builder.wire(component.at("output").name()),
            input::read_prior(component)};
  for (const Json& wire : component.items_under("inputs")) {
    gate.inputs.push_back(builder.wire(wire.name()));
  }
  builder.add_gate(std::move(gate), component.place());
}

}  // namespace

Circuit read_json_circuit(const Json& model, const std::string& fallback_name,
                          const input::Warn& warn) {
  const std::string name = input::read_header(model, fallback_name);
  model.warn_of_other_keys(
      {"kind", "version", "name", "inputs", "outputs", "components", "observations", "$schema"},
      warn);
  CircuitBuilder builder;
  for (const Json& wire : model.items_under("inputs")) {
    builder.add_input(wire.name(), wire.place());
  }
  for (const Json& wire : model.items_under("outputs")) {
    builder.add_output(wire.name(), wire.place());
  }
  for (const Json& component : model.at("components").items()) {
    read_component(component, builder, warn);
  }
  return builder.finish(name);
}

void write_json(const Circuit& circuit, input::ModelText& text) {
  const auto names = [&](const std::vector<WireId>& wires) {
    std::string list;
    for (const WireId wire : wires) {
      list += (list.empty() ? "" : ", ") + input::quoted_json(circuit.wires[index(wire)]);
    }
    return "[" + list + "]";
  };
  text.add("inputs", names(circuit.inputs));
  text.add("outputs", names(circuit.outputs));
  std::vector<std::string> components;
  components.reserve(circuit.gates.size());
  for (const Gate& gate : circuit.gates) {
    components.push_back(fmt::format(
        R"({{"id": {}, "type": "{}", "inputs": {}, "output": {}{}}})", input::quoted_json(gate.id),
        name_of(gate.type), names(gate.inputs),
        input::quoted_json(circuit.wires[index(gate.output)]), input::prior_text(gate.prior)));
  }
  text.add_list("components", components);
}

}  // namespace culprit::circuit
