/// The report for people: the verdict first, then the evidence, the diagnoses and the suspects.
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

}  // namespace

std::string to_text(const DiagnosisReport& report) {
  const Words words = words_for(report);
  Text text;
  text.line("{}: {}.\n{}", report.model, words.subject, words.verdict);
  write(words.evidence, text);
  write(list_sections(report, words), text);
  write(words.advice, text);
  write(words.drawings, text);
  if (!words.caveats.empty()) {
    text.line("\n{}", fmt::join(words.caveats, "\n"));
  }
  return text.finish();
}

}  // namespace culprit::report
