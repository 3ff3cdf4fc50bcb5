#include "apps/batch/job.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/batch/fingerprint.hpp"
#include "apps/batch/folder.hpp"
#include "apps/batch/settings.hpp"
#include "apps/data/words.hpp"

namespace culprit::batch {
namespace {

using std::filesystem::path;

bool holds_job(std::string_view line) {
  return !line.empty() && !line.starts_with("#") && !line.starts_with("//");
}

class JobReader {
 public:
  JobReader(const Inputs& inputs, const Warn& warn, const std::function<void(const Job&)>& visit)
      : inputs_(inputs), warn_(warn), visit_(visit) {}

  void read(const path& input) {
    std::error_code error;
    if (equivalent(input, inputs_.out, error)) {
      data::Place{input}.refuse("is an input, and cannot also take the results.");
    }
    const std::string type = lower_case(input.extension().string());
    const bool is_list = !is_directory(input, error) && (type == ".jsonl" || type == ".ndjson");
    if (!is_list && !inputs_.each && inputs_.defaults.contains("query")) {
      data::Place{input}.refuse("with --query, say by --each NAME which facts its rows give.");
    }
    if (is_directory(input, error)) {
      for (const std::string& name : job_files_in(input, inputs_, warn_)) {
        add_file(input / name, path(name).replace_extension());
      }
    } else if (is_list) {
      data::for_each_line(read_text_file(input, warn_),
                          [&](std::string_view line, std::size_t number) {
                            if (holds_job(trimmed(line))) {
                              add_line(line, input, number);
                            }
                          });
    } else {
      add_file(input, input.stem());
    }
  }

 private:
  /// It is its own query that makes a job one of abduction.
  void add_default_query(Settings& settings) const {
    if (inputs_.defaults.contains("query") && !settings.contains("model")) {
      settings.insert({"query", inputs_.defaults.at("query")});
      settings.insert({"theory", inputs_.defaults.at("theory")});
    }
  }

  void add_file(const path& file, const std::string& id) {
    Settings settings;
    if (inputs_.each) {
      settings["facts"] = {*inputs_.each + "=" + file.string()};
      add_default_query(settings);
    } else {
      settings["model"] = {inputs_.model.value_or(file)};
      if (const std::optional<path> table = inputs_.model ? file : table_beside(file)) {
        settings["observations"] = {*table};
      }
    }
    Job job{id};
    fill_in(job, "", settings, inputs_.defaults, {file});
    add(job, false);
  }

  void add_line(std::string_view line, const path& list, std::size_t number) {
    const data::Place place = data::Place::at_line(list.string(), number);
    Job job{fmt::format("{}-{}", list.stem().string(), number)};
    bool is_named = false;
    try {
      if (line.size() > longest_line) {
        place.refuse(fmt::format("a job takes at most {} bytes.", longest_line));
      }
      if (line.find("\\u0000") != std::string_view::npos) {
        place.refuse("a job cannot hold the character \\u0000.");
      }
      const data::JsonValue value = data::parse_json(line, place.text);
      const data::Json object(value, place.text);
      if (const std::optional<data::Json> id = object.find("id")) {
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
      add_default_query(settings);
      const std::optional<data::Json> command = object.find("command");
      fill_in(job, command ? command->name() : "", settings, inputs_.defaults, place);
    } catch (const InputError& error) {
      job.problem = error.what();
    }
    add(job, is_named);
  }

  void add(Job& job, bool is_named) {
    const std::string wanted = job.id;
    while (uses_.contains(hash_of(job.id))) {
      job.id = fmt::format("{}~{}", wanted, ++uses_[hash_of(wanted)]);
    }
    uses_[hash_of(job.id)] = 1;
    if (is_named && job.id != wanted) {
      job.problem = fmt::format("the id {} is used twice.", data::in_quotes(wanted));
    }
    visit_(job);
  }

  static constexpr std::size_t longest_line = 32'768;

  const Inputs& inputs_;
  const Warn& warn_;
  const std::function<void(const Job&)>& visit_;
  absl::flat_hash_map<std::uint64_t, std::uint32_t> uses_;
};

}  // namespace

void for_each_job(const Inputs& inputs, const Warn& warn,
                  const std::function<void(const Job&)>& visit) {
  JobReader reader(inputs, warn, visit);
  for (const std::string& input : inputs.paths) {
    reader.read(input);
  }
}

}  // namespace culprit::batch
