/// Reads the JSON model of a circuit.
#include "apps/circuit/builder.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/input/model_header.hpp"

namespace culprit::circuit {
namespace {

using input::Json;

std::vector<Json> items_under(const Json& object, std::string_view key) {
  const std::optional<Json> list = object.find(key);
  return list ? list->items() : std::vector<Json>();
}

void read_component(const Json& unnamed, CircuitBuilder& builder, const input::Warn& warn) {
  const std::string id = unnamed.at("id").name();
  const Json component = unnamed.known_as(id);
  component.warn_of_other_keys({"id", "type", "inputs", "output", "prior"}, warn);
  Gate gate{id,
            gate_type_named(component.at("type").name(), component.place()),
            {},
            builder.wire(component.at("output").name()),
            input::read_prior(component)};
  for (const Json& wire : items_under(component, "inputs")) {
    gate.inputs.push_back(builder.wire(wire.name()));
  }
  builder.add_gate(std::move(gate), component.place());
}

}  // namespace

Circuit read_json_circuit(const Json& model, const std::string& fallback_name,
                          const input::Warn& warn) {
  input::check_header(model, "circuit");
  model.warn_of_other_keys(
      {"kind", "version", "name", "inputs", "outputs", "components", "observations", "$schema"},
      warn);
  CircuitBuilder builder;
  for (const Json& wire : items_under(model, "inputs")) {
    builder.add_input(wire.name(), wire.place());
  }
  for (const Json& wire : items_under(model, "outputs")) {
    builder.add_output(wire.name(), wire.place());
  }
  for (const Json& component : model.at("components").items()) {
    read_component(component, builder, warn);
  }
  const std::optional<Json> name = model.find("name");
  return builder.finish(name && !name->scalar().empty() ? name->scalar() : fallback_name);
}

}  // namespace culprit::circuit
