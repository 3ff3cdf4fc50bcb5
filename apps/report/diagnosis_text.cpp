/// The report for people: the verdict first, then the evidence, the diagnoses and the suspects.
#include <algorithm>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {
namespace {

void write(const std::vector<Section>& sections, Text& text) {
  for (const Section& section : sections) {
    text.line("\n{}:", section.title);
    for (const std::string& line : section.lines) {
      text.line("  {}", line);
    }
  }
}

void write_diagnoses(const DiagnosisReport& report, Text& text) {
  text.line("\nDiagnoses, likeliest first:");
  std::size_t hidden = 0;
  const std::vector<Ranked> list = ranked_list(report, hidden);
  const std::size_t width = std::to_string(list.size()).size();
  std::size_t number = 0;
  for (const Ranked& entry : list) {
    text.line("  {:>{}}. {:>6}  {}", ++number, width, percent(entry.family.probability),
              entry.text);
  }
  if (hidden > 0) {
    text.line("  and {} more (--format json lists them)", hidden);
  }
}

void write_suspects(const DiagnosisReport& report, Text& text) {
  constexpr std::size_t most_suspects = 8;
  const std::span<const Suspect> shown = first(report.suspects, most_suspects);
  std::size_t width = 0;
  for (const Suspect& suspect : shown) {
    width = suspect.description.empty() ? width : std::max(width, suspect.id.size());
  }
  text.line("\nMost suspect {}s:", report.component_noun);
  for (const Suspect& suspect : shown) {
    text.line("  {:>6}  {:<{}}{}{}", percent(suspect.probability), suspect.id, width,
              suspect.description.empty() ? "" : "  ", suspect.description);
  }
  if (report.suspects.size() > shown.size()) {
    text.line("  and {} more", report.suspects.size() - shown.size());
  }
}

}  // namespace

std::string to_text(const DiagnosisReport& report) {
  const Words words = words_for(report);
  Text text;
  text.line("{}: {}.\n{}", report.model, words.subject, words.verdict);
  write(words.evidence, text);
  if (words.needs_list) {
    write_diagnoses(report, text);
    write_suspects(report, text);
  }
  write(words.advice, text);
  if (const auto* overruns = std::get_if<OverrunDetails>(&report.details);
      overruns && words.needs_list) {
    write({{"Under the first diagnosis, with overruns as !", gantt_lines(overruns->timetable)}},
          text);
  }
  if (!words.caveats.empty()) {
    text.line("\n{}", fmt::join(words.caveats, "\n"));
  }
  return text.finish();
}

}  // namespace culprit::report
