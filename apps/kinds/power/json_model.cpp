/// Reads and writes the JSON model of a network.
#include <fmt/core.h>

#include "apps/kinds/power/builder.hpp"
#include "apps/kinds/power/readers.hpp"

namespace culprit::power {

using data::Json;
using data::quoted_json;

Network read_json_network(const Json& model, const std::string& fallback_name, const Warn& warn) {
  const std::string name = data::read_header(model, fallback_name);
  model.warn_of_other_keys(
      {"kind", "version", "name", "nodes", "plants", "wires", "observations", "$schema"}, warn);
  NetworkBuilder builder;
  for (const Json& node : model.items_under("nodes")) {
    const bool is_plain = node.kind() != data::JsonValue::Kind::Object;
    const std::optional<Json> customers = is_plain ? std::nullopt : node.find("customers");
    if (!is_plain) {
      node.warn_of_other_keys({"id", "customers"}, warn);
    }
    builder.add_node((is_plain ? node : node.at("id")).name(), customers ? customers->whole() : 0,
                     [&] { return node.place(); });
  }
  const std::vector<Json> wires = model.items_under("wires");
  for (const Json& unnamed : wires) {
    const std::string& id = unnamed.at("id").name();
    const Json wire = unnamed.known_as(id);
    wire.warn_of_other_keys({"id", "from", "to", "open", "prior"}, warn);
    const std::optional<Json> open = wire.find("open");
    builder.add_wire({id,
                      {builder.node(wire.at("from").name()), builder.node(wire.at("to").name())},
                      open && open->truth(),
                      data::read_prior(wire)},
                     [&] { return wire.place(); });
  }
  std::vector<Json> plants = model.at("plants").items();
  for (Json& plant : plants) {
    const std::string& id = plant.at("id").name();
    plant = plant.known_as(id);
    plant.warn_of_other_keys({"id", "at", "backup_for", "prior"}, warn);
    const auto where = [&] { return plant.place(); };
    const std::string& node = plant.at("at").name();
    builder.add_plant({id,
                       wires.empty() ? builder.node(node) : builder.known_node(node, where),
                       {},
                       data::read_prior(plant)},
                      where);
  }
  for (std::size_t place = 0; place < plants.size(); ++place) {
    if (const std::optional<Json> main = plants[place].find("backup_for")) {
      builder.add_backup(place, main->name(), [&] { return plants[place].place(); });
    }
  }
  return builder.finish(name, model.place());
}

void write_json(const Network& network, data::ModelText& text) {
  std::vector<std::string> items;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    const std::int64_t customers = network.customers[node];
    items.push_back(
        fmt::format(R"({{"id": {}{}}})", quoted_json(network.nodes[node]),
                    customers == 0 ? "" : fmt::format(R"(, "customers": {})", customers)));
  }
  text.add_list("nodes", std::exchange(items, {}));
  for (const Plant& plant : network.plants) {
    items.push_back(fmt::format(
        R"({{"id": {}, "at": {}{}{}}})", quoted_json(plant.id),
        quoted_json(network.nodes[plant.node]),
        plant.backup_for ? R"(, "backup_for": )" + quoted_json(network.plants[*plant.backup_for].id)
                         : "",
        data::prior_text(plant.prior)));
  }
  text.add_list("plants", std::exchange(items, {}));
  for (const Wire& wire : network.wires) {
    items.push_back(fmt::format(
        R"({{"id": {}, "from": {}, "to": {}{}{}}})", quoted_json(wire.id),
        quoted_json(network.nodes[wire.ends.from]), quoted_json(network.nodes[wire.ends.to]),
        wire.is_open ? R"(, "open": true)" : "", data::prior_text(wire.prior)));
  }
  text.add_list("wires", items);
}

}  // namespace culprit::power
