#include "apps/batch/store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "apps/batch/atomic_file.hpp"
#include "apps/batch/fingerprint.hpp"
#include "apps/data/json.hpp"
#include "apps/data/words.hpp"

namespace culprit::batch {
namespace {

/// An id may be anything, such as `../x`. One that is no plain name gets its hash.
std::string file_name_of(const std::string& id) {
  constexpr std::size_t longest = 100;
  std::string name = id.substr(0, longest);
  std::ranges::replace_if(
      name,
      [](char letter) {
        return (letter & 0x80) != 0 ||
               (std::isalnum(letter) == 0 && letter != '-' && letter != '.');
      },
      '_');
  name = name.starts_with('.') || name.starts_with('-') ? "_" + name : name;
  return name == id ? name : fmt::format("{}~{:016x}", name, hash_of(id));
}

bool is_there(const std::filesystem::path& file) {
  std::error_code ignored;
  return exists(file, ignored);
}

std::string hash_text(std::string_view bytes) { return fmt::format("{:016x}", hash_of(bytes)); }

/// The first release noted no hash. A loss of power leaves a file short or filled with zeros, so
/// for its records that is what is looked for.
bool is_intact(const std::filesystem::path& report, const data::Json& record) {
  std::error_code error;
  if (std::to_string(file_size(report, error)) != record.at("report_size").scalar()) {
    return false;
  }
  std::ostringstream bytes;
  bytes << std::ifstream(report, std::ios::binary).rdbuf();
  const std::optional<data::Json> hash = record.find("report_hash");
  return hash ? hash->scalar() == hash_text(bytes.view())
              : bytes.view().find('\0') == std::string_view::npos;
}

/// The first release kept them only as lines of the messages.
std::vector<std::string> warnings_in(const data::Json& record) {
  std::vector<std::string> warnings;
  if (const std::optional<data::Json> list = record.find("warnings")) {
    for (const data::Json& warning : list->items()) {
      warnings.push_back(warning.scalar());
    }
    return warnings;
  }
  const std::string messages = record.at("messages").scalar();
  for (const std::string_view line : data::words_in(messages, "\n")) {
    if (line.starts_with("warning: ") || line.find(": warning: ") != std::string_view::npos) {
      warnings.emplace_back(line);
    }
  }
  return warnings;
}

}  // namespace

Store::Store(std::filesystem::path folder) : folder_(std::move(folder)) {
  for (const char* part : {"reports", "records"}) {
    if (std::error_code error; !create_directories(folder_ / part, error) && error) {
      data::Place{folder_}.refuse("cannot be made: " + error.message() + ".");
    }
  }
}

std::optional<Record> Store::find(const std::string& id, const std::string& fingerprint) const {
  const std::string name = file_name_of(id);
  const std::string file = is_there(draft_path(name)) ? draft_path(name) : record_path(name);
  if (!is_there(file)) {
    return std::nullopt;
  }
  try {
    const data::JsonValue value = data::parse_json(read_text_file(file), file);
    const data::Json json(value, file);
    const auto text = [&](const char* key) { return json.at(key).scalar(); };
    Record record{text("status"), text("result"), text("messages"), text("model"), {},
                  text("report")};
    if (text("version") != "1" || text("fingerprint") != fingerprint ||
        (!record.report.empty() && !is_intact(folder_ / record.report, json))) {
      return std::nullopt;
    }
    for (const data::Json& suspect : json.at("suspects").items()) {
      record.suspects.emplace_back(suspect.at("id").scalar(), suspect.at("probability").number());
    }
    record.warnings = warnings_in(json);
    const std::optional<data::Json> tested = json.find("tested");
    record.is_tested = !tested || tested->truth();
    return record;
  } catch (const InputError&) {  // As a loss of power may leave it.
    return std::nullopt;
  }
}

void Store::save(const std::string& id, const std::string& fingerprint,
                 const Outcome& outcome) const {
  using data::quoted_json;
  const std::string name = file_name_of(id);
  const std::string report = outcome.extension.empty() ? "" : "reports/" + name + outcome.extension;
  if (!report.empty()) {
    AtomicFile(folder_ / report).write(outcome.report).commit();
  }
  const Record& record = outcome.record;
  std::vector<std::string> suspects(record.suspects.size());
  std::ranges::transform(record.suspects, suspects.begin(), [](const auto& suspect) {
    return fmt::format(R"({{"id": {}, "probability": {:.9g}}})", quoted_json(suspect.first),
                       suspect.second);
  });
  std::vector<std::string> warnings(record.warnings.size());
  std::ranges::transform(record.warnings, warnings.begin(), quoted_json);
  AtomicFile(draft_path(name))
      .write(fmt::format(
          R"({{"version": 1, "id": {}, "fingerprint": "{}", "status": "{}", "result": {},
 "messages": {}, "model": {}, "report": "{}", "report_size": {}, "report_hash": "{}",
 "tested": {}, "warnings": [{}],
 "suspects": [{}]}}
)",
          quoted_json(id), fingerprint, record.status, quoted_json(record.result),
          quoted_json(record.messages), quoted_json(record.model), report, outcome.report.size(),
          hash_text(outcome.report), record.is_tested, fmt::join(warnings, ", "),
          fmt::join(suspects, ", ")))
      .commit();
}

void Store::expect(const std::string& id) {
  const std::string& name = unsynced_.emplace_back(file_name_of(id));
  std::error_code ignored;
  const bool had_draft = remove(draft_path(name), ignored);
  if (remove(record_path(name), ignored) || had_draft) {
    for (const char* extension : report_extensions) {
      remove(report_path(name, extension), ignored);
    }
  }
}

void Store::keep(const std::string& id) {
  if (std::string name = file_name_of(id); is_there(draft_path(name))) {
    unsynced_.push_back(std::move(name));
  }
}

void Store::sync() {
  const auto first_saved =
      std::partition(unsynced_.begin(), unsynced_.end(),
                     [&](const std::string& name) { return !is_there(draft_path(name)); });
  const std::span<const std::string> saved(first_saved, unsynced_.end());
  if (saved.empty()) {
    return;
  }
  sync_reports_and_drafts(saved);
  for (const std::string& name : saved) {
    if (std::rename(draft_path(name).c_str(), record_path(name).c_str()) != 0) {
      cannot_write(record_path(name));
    }
  }
  sync_file(folder_ / "records");
  unsynced_.erase(first_saved, unsynced_.end());
  last_sync_ = std::chrono::steady_clock::now();
}

void Store::sync_reports_and_drafts(std::span<const std::string> names) const {
  // One wait for the whole file system is quicker than many, but includes what others have written.
  constexpr std::size_t most_one_by_one = 32;
  if (names.size() > most_one_by_one) {
    sync_file_system(folder_ / "reports");
    return;
  }
  for (const std::string& name : names) {
    for (const char* extension : report_extensions) {
      if (is_there(report_path(name, extension))) {
        sync_file(report_path(name, extension));
      }
    }
    sync_file(draft_path(name));
  }
  sync_file(folder_ / "reports");
}

void Store::sync_if_due() {
  if (std::chrono::steady_clock::now() - last_sync_ > std::chrono::seconds(5)) {
    sync();
  }
}

std::filesystem::path Store::record_path(const std::string& name) const {
  return folder_ / "records" / (name + ".json");
}

std::filesystem::path Store::draft_path(const std::string& name) const {
  return folder_ / "records" / (name + ".draft");
}

std::filesystem::path Store::report_path(const std::string& name, const char* extension) const {
  return folder_ / "reports" / (name + extension);
}

}  // namespace culprit::batch
