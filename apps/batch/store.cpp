#include "apps/batch/store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/batch/atomic_file.hpp"
#include "apps/batch/fingerprint.hpp"
#include "apps/data/json.hpp"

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

}  // namespace

Store::Store(std::filesystem::path folder) : folder_(std::move(folder)) {
  for (const char* part : {"reports", "records"}) {
    if (std::error_code error; !create_directories(folder_ / part, error) && error) {
      data::Place{folder_}.refuse("cannot be made: " + error.message() + ".");
    }
  }
}

std::optional<Record> Store::find(const std::string& id, const std::string& fingerprint) const {
  const std::string file = folder_ / "records" / (file_name_of(id) + ".json");
  std::error_code error;
  if (!std::filesystem::exists(file, error)) {
    return std::nullopt;
  }
  try {
    const data::JsonValue value = data::parse_json(read_text_file(file), file);
    const data::Json json(value, file);
    const auto text = [&](const char* key) { return json.at(key).scalar(); };
    Record record{text("status"), text("result"), text("messages"), text("model"), {},
                  text("report")};
    if (text("version") != "1" || text("fingerprint") != fingerprint ||
        (!record.report.empty() &&
         std::to_string(file_size(folder_ / record.report, error)) != text("report_size"))) {
      return std::nullopt;
    }
    for (const data::Json& suspect : json.at("suspects").items()) {
      record.suspects.emplace_back(suspect.at("id").scalar(), suspect.at("probability").number());
    }
    return record;
  } catch (const InputError&) {  // As a loss of power may leave it.
    return std::nullopt;
  }
}

void Store::save(const std::string& id, const std::string& fingerprint,
                 const Outcome& outcome) const {
  using data::quoted_json;
  const std::string name = file_name_of(id);
  const std::filesystem::path file = folder_ / "records" / (name + ".json");
  if (std::error_code ignored; remove(file, ignored)) {
    for (const char* extension : report_extensions) {
      remove(folder_ / "reports" / (name + extension), ignored);
    }
  }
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
  AtomicFile(file)
      .write(fmt::format(
          R"({{"version": 1, "id": {}, "fingerprint": "{}", "status": "{}", "result": {},
 "messages": {}, "model": {}, "report": "{}", "report_size": {},
 "suspects": [{}]}}
)",
          quoted_json(id), fingerprint, record.status, quoted_json(record.result),
          quoted_json(record.messages), quoted_json(record.model), report, outcome.report.size(),
          fmt::join(suspects, ", ")))
      .commit();
}

}  // namespace culprit::batch
