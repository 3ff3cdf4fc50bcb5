#include "apps/batch/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "apps/data/values.hpp"
#include "base/spelling.hpp"

namespace culprit::batch {
namespace {

using std::filesystem::path;

struct Key {
  enum class Kind : std::uint8_t { Flag, Word, File };

  std::string_view name;
  Kind kind;
  std::string_view commands;
};

constexpr std::string_view any_command = "diagnose plan abduce";
constexpr std::array keys{
    Key{"model", Key::Kind::File, "diagnose plan"},
    Key{"observations", Key::Kind::File, "diagnose"},
    Key{"theory", Key::Kind::File, any_command},
    Key{"rules", Key::Kind::File, any_command},
    Key{"query", Key::Kind::Word, "abduce"},
    Key{"minimise", Key::Kind::Word, "abduce"},
    Key{"faults", Key::Kind::Word, "diagnose"},
    Key{"ignore", Key::Kind::Word, "diagnose"},
    Key{"trust_passing", Key::Kind::Flag, "diagnose"},
    Key{"count", Key::Kind::Flag, "diagnose"},
    Key{"next", Key::Kind::Flag, "diagnose"},
    Key{"no_hints", Key::Kind::Flag, "diagnose plan"},
    Key{"why", Key::Kind::Flag, "diagnose abduce"},
    Key{"minimal", Key::Kind::Word, "diagnose abduce"},
    Key{"limit", Key::Kind::Word, "diagnose abduce"},
    Key{"engine", Key::Kind::Word, "diagnose abduce"},
    Key{"format", Key::Kind::Word, any_command},
    Key{"timeout", Key::Kind::Word, any_command},
    Key{"memory_limit", Key::Kind::Word, any_command},
};

void add_argument(const Key& key, const std::string& value, Job& job) {
  std::string option = "--" + std::string(key.name);
  std::ranges::replace(option, '_', '-');
  const bool is_file = key.kind == Key::Kind::File;
  job.options += fmt::format("{}={}\n", option, is_file ? path(value).filename().string() : value);
  if (is_file) {
    job.files.push_back(value);
  }
  if (is_file && (key.name == "model" || job.arguments[0] == "abduce")) {
    job.arguments.push_back(path(value).is_absolute() ? value : "./" + value);  // Never an option.
  } else {
    job.arguments.push_back(key.kind == Key::Kind::Flag ? option : option + "=" + value);
  }
}

/// Some programs write 20 as 20.0.
std::string word_in(const data::Json& value) {
  const std::optional<std::int64_t> whole = data::whole_number(value.name());
  return whole && value.kind() == data::JsonValue::Kind::Number ? std::to_string(*whole)
                                                                : value.name();
}

}  // namespace

void read_settings(const data::Json& object, const path& folder, Settings& settings,
                   const Warn& warn) {
  for (std::size_t place = 0; place < object.keys().size(); ++place) {
    std::string name = object.keys()[place];
    std::ranges::replace(name, '-', '_');
    const data::Json value = object.member(place);
    const auto* const key = std::ranges::find(keys, name, &Key::name);
    if (value.kind() == data::JsonValue::Kind::Null || name == "id" || name == "command" ||
        name == "version") {
      continue;
    }
    if (name == "options") {
      read_settings(value, folder, settings, warn);
    } else if (key == keys.end()) {
      std::vector<std::string> known(keys.size());
      std::ranges::transform(keys, known.begin(), &Key::name);
      warn(object.place().warning(fmt::format("the key {} is unknown, and is passed over.{}",
                                              data::in_quotes(name), did_you_mean(name, known))));
    } else if (key->kind == Key::Kind::Flag) {
      settings[name].assign(value.truth() ? 1 : 0, "true");
    } else {
      for (std::vector<std::string>& own = settings[name];
           const data::Json& item :
           value.kind() == data::JsonValue::Kind::List ? value.items() : std::vector{value}) {
        own.push_back(key->kind == Key::Kind::File ? (folder / item.name()).string()
                                                   : word_in(item));
      }
    }
  }
}

void fill_in(Job& job, std::string command, Settings& own, const Settings& defaults,
             const data::Place& place) {
  if (own[own.contains("query") ? "theory" : "model"].empty()) {
    place.refuse(R"(a job needs a "model", or a "theory" and a "query".)");
  }
  if (command.empty()) {
    command =
        own.contains("query")
            ? "abduce"
            : (own["model"][0].ends_with(".sm") && !own.contains("observations") ? "plan"
                                                                                 : "diagnose");
  }
  if (command != "diagnose" && command != "plan" && command != "abduce") {
    place.refuse("the command of a job is diagnose, plan or abduce.");
  }
  job.arguments = {job.options = command};
  for (const Key& key : keys) {
    const std::string name(key.name);
    const bool applies = key.commands.find(command) != std::string_view::npos;
    if (!applies && own.contains(name)) {
      place.refuse(fmt::format("{} does not take {}.", command, data::in_quotes(name)));
    }
    const Settings& source = own.contains(name) ? own : defaults;
    if (const auto values = source.find(name); applies && values != source.end()) {
      std::ranges::for_each(values->second,
                            [&](const std::string& value) { add_argument(key, value, job); });
    }
  }
}

}  // namespace culprit::batch
