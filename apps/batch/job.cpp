#include "apps/batch/job.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/batch/fingerprint.hpp"
#include "apps/input/json.hpp"
#include "apps/input/values.hpp"
#include "apps/input/words.hpp"
#include "prolog/text/spelling.hpp"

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
std::string word_in(const input::Json& value) {
  const std::optional<std::int64_t> whole = input::whole_number(value.name());
  return whole && value.kind() == input::JsonValue::Kind::Number ? std::to_string(*whole)
                                                                 : value.name();
}

void read_settings(const input::Json& object, const path& folder, Settings& settings,
                   const input::Warn& warn) {
  for (std::size_t place = 0; place < object.keys().size(); ++place) {
    std::string name = object.keys()[place];
    std::ranges::replace(name, '-', '_');
    const input::Json value = object.member(place);
    const auto* const key = std::ranges::find(keys, name, &Key::name);
    if (value.kind() == input::JsonValue::Kind::Null || name == "id" || name == "command" ||
        name == "version") {
      continue;
    }
    if (name == "options") {
      read_settings(value, folder, settings, warn);
    } else if (key == keys.end()) {
      std::vector<std::string> known(keys.size());
      std::ranges::transform(keys, known.begin(), &Key::name);
      warn(object.place().warning(fmt::format("the key {} is unknown, and is passed over.{}",
                                              input::in_quotes(name),
                                              prolog::did_you_mean(name, known))));
    } else if (key->kind == Key::Kind::Flag) {
      settings[name].assign(value.truth() ? 1 : 0, "true");
    } else {
      for (std::vector<std::string>& own = settings[name];
           const input::Json& item :
           value.kind() == input::JsonValue::Kind::List ? value.items() : std::vector{value}) {
        own.push_back(key->kind == Key::Kind::File ? (folder / item.name()).string()
                                                   : word_in(item));
      }
    }
  }
}

class JobReader {
 public:
  JobReader(const Inputs& inputs, const input::Warn& warn,
            const std::function<void(const Job&)>& visit)
      : inputs_(inputs), warn_(warn), visit_(visit) {}

  void read(const path& input) {
    std::error_code error;
    if (equivalent(input, inputs_.out, error)) {
      input::Place{input}.refuse("is an input, and cannot also take the results.");
    }
    if (is_directory(input, error)) {
      for (const std::string& name : files_in(input)) {
        add_file(input / name, path(name).replace_extension());
      }
    } else if (const std::string type = prolog::lower_case(input.extension().string());
               type == ".jsonl" || type == ".ndjson") {
      input::for_each_line(prolog::read_text_file(input, warn_),
                           [&](std::string_view line, std::size_t number) {
                             if (!prolog::trimmed(line).empty()) {
                               add_line(line, input, number);
                             }
                           });
    } else {
      add_file(input, input.stem());
    }
  }

 private:
  [[nodiscard]] std::vector<std::string> files_in(const path& folder) const {
    std::vector<std::string> names;
    for (auto entry = std::filesystem::recursive_directory_iterator(folder); entry != end(entry);
         ++entry) {
      const path& file = entry->path();
      const std::string type = prolog::lower_case(file.extension().string());
      if (std::error_code ignored;
          file.filename().string().starts_with('.') ||
          (entry->is_directory() && exists(file / "records" / ".lock", ignored))) {
        entry.disable_recursion_pending();
      } else if (!entry->is_directory() &&
                 (inputs_.model ? (type == ".csv" || type == ".tsv" || type == ".json") &&
                                      !equivalent(file, *inputs_.model, ignored)
                                : inputs_.is_model_file(file))) {
        names.push_back(file.lexically_relative(folder));
      }
    }
    std::ranges::sort(names);
    return names;
  }

  void add_file(const path& file, const std::string& id) {
    Settings settings{{"model", {inputs_.model.value_or(file)}}};
    for (const char* type : {".csv", ".CSV", ".tsv", ".TSV"}) {
      const path table = inputs_.model ? file : path(file).replace_extension(type);
      if (std::error_code ignored; inputs_.model || exists(table, ignored)) {
        settings.insert({"observations", {table}});
      }
    }
    Job job{id};
    fill(job, "", settings, {file});
    add(job, false);
  }

  void add_line(std::string_view line, const path& list, std::size_t number) {
    const input::Place place = input::Place::at_line(list.string(), number);
    Job job{fmt::format("{}-{}", list.stem().string(), number)};
    bool is_named = false;
    try {
      if (line.size() > longest_line) {
        place.refuse(fmt::format("a job takes at most {} bytes.", longest_line));
      }
      const input::JsonValue value = input::parse_json(line, place.text);
      const input::Json object(value, place.text);
      if (const std::optional<input::Json> id = object.find("id")) {
        job.id = id->name();
        is_named = true;
      }
      if (const auto version = object.find("version"); version && version->whole() != 1) {
        place.refuse("this job is of a later version. Use a later Culprit.");
      }
      Settings settings;
      read_settings(object, list.parent_path(), settings, warn_);
      if (inputs_.model && !settings.contains("query")) {
        settings.insert({"model", {*inputs_.model}});
      }
      const std::optional<input::Json> command = object.find("command");
      fill(job, command ? command->name() : "", settings, place);
    } catch (const input::InputError& error) {
      job.problem = error.what();
    }
    add(job, is_named);
  }

  void fill(Job& job, std::string command, Settings& own, const input::Place& place) const {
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
        place.refuse(fmt::format("{} does not take {}.", command, input::in_quotes(name)));
      }
      const Settings& source = own.contains(name) ? own : inputs_.defaults;
      if (const auto values = source.find(name); applies && values != source.end()) {
        std::ranges::for_each(values->second,
                              [&](const std::string& value) { add_argument(key, value, job); });
      }
    }
  }

  void add(Job& job, bool is_named) {
    const std::string wanted = job.id;
    while (uses_.contains(hash_of(job.id))) {
      job.id = fmt::format("{}~{}", wanted, ++uses_[hash_of(wanted)]);
    }
    uses_[hash_of(job.id)] = 1;
    if (is_named && job.id != wanted) {
      job.problem = fmt::format("the id {} is used twice.", input::in_quotes(wanted));
    }
    visit_(job);
  }

  static constexpr std::size_t longest_line = 32'768;

  const Inputs& inputs_;
  const input::Warn& warn_;
  const std::function<void(const Job&)>& visit_;
  absl::flat_hash_map<std::uint64_t, std::uint32_t> uses_;
};

}  // namespace

void for_each_job(const Inputs& inputs, const input::Warn& warn,
                  const std::function<void(const Job&)>& visit) {
  JobReader reader(inputs, warn, visit);
  for (const std::string& input : inputs.paths) {
    reader.read(input);
  }
}

}  // namespace culprit::batch
