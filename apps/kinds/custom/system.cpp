#include "apps/kinds/custom/system.hpp"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/spelling.hpp"

namespace culprit::custom {
namespace {

using data::Json;
using Type = data::JsonValue::Kind;

void check_value(const Json& value) {
  if (value.kind() == Type::Object || value.kind() == Type::Null) {
    value.place().refuse("a value is a string, a number, true, false, or a list of those.");
  }
  for (const Json& item : value.kind() == Type::List ? value.items() : std::vector<Json>()) {
    check_value(item);
  }
}

/// A component may be just its id.
Component read_component(const Json& unnamed, std::vector<std::string>& keys) {
  const bool is_plain = unnamed.kind() != Type::Object;
  const Json id = is_plain ? unnamed : unnamed.at("id");
  const Json json = unnamed.known_as(id.name());
  if (id.kind() == Type::Number && id.name().find_first_of(".eE") != std::string::npos) {
    id.place().refuse("an id is a string or a whole number.");
  }
  Component component{id.value(), {}, data::json_text(json.value())};
  for (std::size_t place = 0; !is_plain && place < json.keys().size(); ++place) {
    const std::string& key = json.keys()[place];
    const Json value = json.member(place);
    if (key != "id" && std::ranges::count(keys, key) == 0) {
      keys.push_back(key);
    }
    if (key == "id" || value.kind() == Type::Null) {
      continue;
    }
    check_value(value);
    if (key == "prior") {
      component.properties.push_back(
          {key, {Type::Number, fmt::format("{:#}", data::read_prior(json).value())}});
      continue;
    }
    for (const Json& item : value.kind() == Type::List ? value.items() : std::vector{value}) {
      component.properties.push_back({key, item.value()});
    }
  }
  return component;
}

/// Where a key names components, a name that is nearly an id is likely to be a slip.
void warn_of_near_ids(const System& system, const absl::flat_hash_set<std::string>& known,
                      const Warn& warn) {
  std::vector<std::string> ids;
  absl::flat_hash_set<std::string> linking_keys;
  for (const Component& component : system.components) {
    ids.push_back(component.id.text);
    for (const auto& [key, value] : component.properties) {
      if (value.kind == Type::String && known.contains(value.text)) {
        linking_keys.insert(key);
      }
    }
  }
  std::size_t tries_left = 100;
  for (const Component& component : system.components) {
    for (const auto& [key, value] : component.properties) {
      if (value.kind != Type::String || !linking_keys.contains(key) || known.contains(value.text) ||
          tries_left == 0) {
        continue;
      }
      --tries_left;
      if (const std::string guess = did_you_mean(value.text, ids); !guess.empty()) {
        warn(data::Place{system.file}.warning(
            fmt::format("{} of {} is {}, which is no component.{}", data::in_quotes(key),
                        data::in_quotes(component.id.text), data::in_quotes(value.text), guess)));
      }
    }
  }
}

}  // namespace

System read_system(const Json& root, const std::string& file, const std::string& fallback_name,
                   const Warn& warn) {
  System system{file, root.at("kind").name(), data::read_header(root, fallback_name)};
  root.warn_of_other_keys({"kind", "version", "name", "components", "observations", "$schema"},
                          warn);
  absl::flat_hash_set<std::string> ids;
  for (const Json& json : root.at("components").items()) {
    const std::string& id =
        system.components.emplace_back(read_component(json, system.keys)).id.text;
    if (!ids.insert(id).second) {
      json.place().refuse(fmt::format("the id {} is used twice.", data::in_quotes(id)));
    }
  }
  warn_of_near_ids(system, ids, warn);
  return system;
}

std::vector<std::string> names_in(const System& system) {
  std::vector<std::string> names;
  absl::flat_hash_set<std::string_view> taken;
  for (const Component& component : system.components) {
    taken.insert(component.id.text);
    names.push_back(component.id.text);
  }
  for (const Component& component : system.components) {
    for (const auto& [key, value] : component.properties) {
      if (value.kind == Type::String && !value.text.empty() && taken.insert(value.text).second) {
        names.push_back(value.text);
      }
    }
  }
  return names;
}

}  // namespace culprit::custom
