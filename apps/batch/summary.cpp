#include "apps/batch/summary.hpp"

#include <algorithm>

#include "apps/data/csv.hpp"
#include "apps/data/json.hpp"
#include "apps/report/text.hpp"

namespace culprit::batch {

using data::csv_cell;
using data::quoted_json;
using report::escaped;

Summary::Summary(const std::filesystem::path& folder)
    : folder_(folder), json_(folder / "summary.json"), csv_(folder / "summary.csv") {
  json_.write("{\n  \"version\": 1,\n  \"jobs\": [");
  csv_.write("id,status,result,report,warnings,tested\n");
}

void Summary::add(const std::string& id, const Record& record) {
  json_.write(total_++ == 0 ? "\n    " : ",\n    ");
  json_.write(
      fmt::format(R"({{"id": {}, "status": {}, "result": {}, "report": {}, "messages": {}, )"
                  R"("warnings": {}, "tested": {}}})",
                  quoted_json(id), quoted_json(record.status), quoted_json(record.result),
                  record.report.empty() ? "null" : quoted_json(record.report),
                  quoted_json(record.messages), record.warnings.size(), record.is_tested));
  csv_.write(fmt::format("{},{},{},{},{},{}\n", csv_cell(id), csv_cell(record.status),
                         csv_cell(record.result), csv_cell(record.report), record.warnings.size(),
                         record.is_tested));
  ++counts_[record.status];
  warnings_ += record.warnings.size();
  warned_jobs_ += record.warnings.empty() ? 0 : 1;
  untested_jobs_ += record.is_tested ? 0 : 1;
  for (const auto& [suspect, probability] : record.suspects) {
    Tally& tally =
        tallies_.try_emplace({record.model, suspect}, Tally{record.model, suspect}).first->second;
    ++tally.jobs;
    tally.expected += probability;
  }
  add_row(id, record);
}

void Summary::add_row(const std::string& id, const Record& record) {
  constexpr std::size_t most_warnings = 3;
  const bool is_troubled =
      record.status == "error" || record.status == "stopped" || record.status == "missing";
  const bool is_doubtful = !record.warnings.empty() || !record.is_tested;
  report::Markup& rows =
      is_troubled ? troubled_rows_ : (is_doubtful ? doubtful_rows_ : other_rows_);
  if (rows.is_full()) {
    return;
  }
  ++shown_;
  rows.add("<tr><td>{}<td>{}{}{}<td>{}",
           record.report.empty()
               ? escaped(id)
               : fmt::format(R"(<a href="./{}">{}</a>)", escaped(record.report), escaped(id)),
           is_troubled ? "✗ " : (is_doubtful ? "⚠ " : ""), escaped(record.status),
           record.is_tested ? "" : ", but nothing was tested", escaped(record.result));
  for (const std::string& warning : report::first(record.warnings, most_warnings)) {
    rows.add(R"(<p class="note">{}</p>)", escaped(warning));
  }
  if (record.warnings.size() > most_warnings) {
    rows.add(R"(<p class="note">And {} more.</p>)", record.warnings.size() - most_warnings);
  }
}

std::size_t Summary::count(const std::string& status) const {
  return counts_.contains(status) ? counts_.at(status) : 0;
}

std::string Summary::verdict() const {
  std::vector<std::string> parts;
  parts.reserve(counts_.size());
  for (const auto& [status, count] : counts_) {
    parts.push_back(status == "error" ? report::counted(count, status)
                                      : fmt::format("{} {}", count, status));
  }
  std::string text = fmt::format("{}: {}.", report::counted(total_, "job"), fmt::join(parts, ", "));
  if (warned_jobs_ > 0) {
    text += fmt::format(" {} {} warnings.", report::counted(warned_jobs_, "job"),
                        warned_jobs_ == 1 ? "has" : "have");
  }
  if (untested_jobs_ > 0) {
    text += fmt::format(" {} tested nothing.", report::counted(untested_jobs_, "job"));
  }
  return text;
}

std::vector<Summary::Tally> Summary::ranked_suspects() const {
  std::vector<Tally> ranked(tallies_.size());
  std::ranges::transform(tallies_, ranked.begin(), [](const auto& entry) { return entry.second; });
  std::ranges::stable_sort(ranked, std::greater(), &Tally::expected);
  return ranked;
}

void Summary::commit() {
  const std::vector<Tally> suspects = ranked_suspects();
  json_.write("\n  ],\n  \"suspects\": [");
  for (const Tally& tally : suspects) {
    json_.write(&tally == suspects.data() ? "\n    " : ",\n    ");
    json_.write(fmt::format(R"({{"model": {}, "id": {}, "jobs": {}, "expected": {:.6g}}})",
                            quoted_json(tally.model), quoted_json(tally.id), tally.jobs,
                            tally.expected));
  }
  json_.write(fmt::format("\n  ],\n  \"warnings\": {},\n  \"complete\": {}\n}}\n", warnings_,
                          count("missing") == 0));
  write_index(suspects);
  csv_.sync_and_commit();
  json_.sync_and_commit();
  sync_file(folder_);
}

void Summary::write_index(const std::vector<Tally>& suspects) const {
  constexpr std::size_t most_suspects = 15;
  report::Page index{"Batch", verdict()};
  report::Markup& html = index.findings;
  if (!suspects.empty()) {
    html.add(
        "<section><h2>Most often suspect</h2><table><tr><th>Component<th>Model<th>Jobs that "
        "suspect it<th>Expected faults");
    for (const Tally& tally : report::first(suspects, most_suspects)) {
      html.add("<tr><td>{}<td>{}<td>{}<td>{:.2f}", escaped(tally.id), escaped(tally.model),
               tally.jobs, tally.expected);
    }
    html.add("</table></section>");
  }
  html.add("<section><h2>Jobs</h2><table><tr><th>Job<th>Status<th>Result\n{}{}{}</table></section>",
           troubled_rows_.text(), doubtful_rows_.text(), other_rows_.text());
  html.add(R"(<p class="note">This page has {} of the jobs. )"
           R"(<a href="summary.csv">summary.csv</a> has all.</p>)",
           shown_);
  AtomicFile(folder_ / "index.html").write(to_html(index)).sync_and_commit();
}

}  // namespace culprit::batch
