#include "apps/report/diagnosis_words.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {
namespace {

constexpr std::size_t most_candidates = 10;

std::string load_text(Load least, Load most, bool in_customers) {
  const auto size = [&](Load load) {
    return in_customers ? static_cast<std::size_t>(load.customers) : load.nodes;
  };
  return (size(least) == size(most) ? "" : fmt::format("{} to ", size(least))) +
         counted(size(most), in_customers ? "customer" : "node");
}

std::string candidate_text(const Family& family, const DiagnosisReport& report) {
  if (family.choices.size() == 1 && family.choices[0].size() > 1) {
    return "patrol the segment " + some_of(family.choices[0], 12, ",");
  }
  for (const Suspect& suspect : report.suspects) {
    if (family.choices.size() == 1 && suspect.id == family.choices[0][0] &&
        !suspect.description.empty()) {
      return fmt::format("{}, {}", suspect.id, suspect.description);
    }
  }
  return family_text(family);
}

Section outage_section(const Outage& outage, std::size_t number, const DiagnosisReport& report,
                       bool has_customers) {
  Section section{fmt::format("Outage {}, with {} dark", number,
                              load_text(outage.least_dark, outage.most_dark, has_customers)),
                  {}};
  if (!outage.reported_dark.empty()) {
    section.lines.push_back(fmt::format("Reported dark: {}.", some_of(outage.reported_dark)));
  }
  for (const Family& family : first(outage.candidates, most_candidates)) {
    const std::string text = candidate_text(family, report);
    section.add(fmt::format("{:>6}  {}", percent(family.probability), text), {family, text});
  }
  if (outage.candidates.size() > most_candidates) {
    section.lines.push_back(fmt::format("and {} more (--format json lists them)",
                                        outage.candidates.size() - most_candidates));
  }
  if (!outage.is_complete) {
    section.lines.emplace_back(
        "There are more candidates. The probabilities are relative to those found.");
  }
  if (outage.probe) {
    section.lines.push_back(fmt::format("Ask next at {}: the chance that it is dark is {}.",
                                        outage.probe->node, percent(outage.probe->chance_of_dark)));
  }
  if (outage.is_sampled) {
    section.lines.emplace_back(
        "The size and the chance are estimated from a sample of the candidates.");
  }
  return section;
}

}  // namespace

Words words_for(const DiagnosisReport& report, const PowerDetails& details) {
  using Status = DiagnosisReport::Status;
  Words words{fmt::format("{}, {}", counted(details.node_count, "node"),
                          counted(details.call_count, "report")),
              ""};
  words.needs_list = false;
  Load least;
  Load most;
  for (const Outage& outage : details.outages) {
    least += outage.least_dark;
    most += outage.most_dark;
    words.evidence.push_back(
        outage_section(outage, words.evidence.size() + 1, report, details.has_customers));
  }
  if (report.status == Status::Healthy) {
    words.verdict = "Nothing needs to be faulty: the healthy network explains every report.";
  } else if (report.status == Status::Unexplained) {
    words.verdict = "No set of faults explains these reports.";
    words.caveats = {"If a report may be wrong, give its observation a \"reliability\"."};
  } else if (!details.outages.empty()) {
    words.verdict = fmt::format(
        "{}{} {} dark.", report.status == Status::Stopped ? "Stopped early. So far, " : "",
        details.outages.size() == 1
            ? "One outage leaves"
            : fmt::format("{} independent outages leave", details.outages.size()),
        load_text(least, most, details.has_customers));
    words.caveats = {"All this considers connectivity only, and not load or voltage."};
    if (details.has_own_rules) {
      words.caveats.emplace_back(
          "What is dark, whom to ask and the ties follow the model, and not your rules.");
    }
  }
  if (report.conflict) {
    words.evidence.push_back(conflict_section(*report.conflict));
  }
  Section ties{fmt::format("Once {} {} isolated", some_of(details.isolated),
                           details.isolated.size() == 1 ? "is" : "are"),
               {}};
  for (const Tie& tie : details.ties) {
    ties.lines.push_back(fmt::format("close {} to bring back {}", tie.wire,
                                     load_text(tie.restored, tie.restored, details.has_customers)));
  }
  words.advice = {ties};
  return words;
}

}  // namespace culprit::report
