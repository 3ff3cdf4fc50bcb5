/// A model of the user's own kind: components, each with an id and any further keys.
#pragma once

#include "apps/data/model_header.hpp"

namespace culprit::custom {

struct Component {
  /// The fact `Key(Id, Value)`. A list in the file gives one for each of its items.
  struct Property {
    std::string key;
    data::JsonValue value;
  };

  data::JsonValue id;  ///< A string or a whole number.
  std::vector<Property> properties{};
  std::string json{};  ///< As it was given.
};

struct System {
  std::string file;
  std::string kind;
  std::string name;
  std::vector<Component> components{};
  std::vector<std::string> keys{};  ///< All that any component has, even with an empty list.
};

/// Throws `InputError`.
System read_system(const data::Json& root, const std::string& file,
                   const std::string& fallback_name, const Warn& warn);

/// The ids, and then the other strings in the model, each once.
std::vector<std::string> names_in(const System& system);

}  // namespace culprit::custom
