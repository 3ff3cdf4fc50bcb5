#include "apps/kinds/power/details.hpp"

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/json_layout.hpp"
#include "apps/report/text.hpp"

namespace culprit::power {

using namespace report;  // This file is nothing but wording.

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

Json load_json(Load load) { return {{"customers", load.customers}, {"nodes", load.nodes}}; }

}  // namespace

Words PowerDetails::words(const DiagnosisReport& report) const {
  using Status = DiagnosisReport::Status;
  Words words{
      fmt::format("{}, {}", counted(network.nodes.size(), "node"), counted(calls.size(), "report")),
      ""};
  words.needs_list = false;
  const bool has_customers =
      std::ranges::any_of(network.customers, [](std::int64_t count) { return count > 0; });
  Load least;
  Load most;
  for (const Outage& outage : outages) {
    least += outage.least_dark;
    most += outage.most_dark;
    words.evidence.push_back(
        outage_section(outage, words.evidence.size() + 1, report, has_customers));
  }
  if (report.status == Status::Healthy) {
    words.verdict = "Nothing needs to be faulty: the healthy network explains every report.";
  } else if (report.status == Status::Unexplained) {
    words.verdict = "No set of faults explains these reports.";
    words.caveats = {"If a report may be wrong, give its observation a \"reliability\"."};
  } else if (!outages.empty()) {
    words.verdict = fmt::format(
        "{}{} {} dark.", report.status == Status::Stopped ? "Stopped early. So far, " : "",
        outages.size() == 1 ? "One outage leaves"
                            : fmt::format("{} independent outages leave", outages.size()),
        load_text(least, most, has_customers));
    words.caveats = {"All this considers connectivity only, and not load or voltage."};
  }
  if (report.conflict) {
    words.evidence.push_back(conflict_section(*report.conflict));
  }
  Section closing{
      fmt::format("Once {} {} isolated", some_of(isolated), isolated.size() == 1 ? "is" : "are"),
      {}};
  for (const Tie& tie : ties) {
    closing.lines.push_back(fmt::format("close {} to bring back {}", tie.wire,
                                        load_text(tie.restored, tie.restored, has_customers)));
  }
  words.advice = {closing};
  return words;
}

void PowerDetails::add_keys(const DiagnosisReport& /*report*/, Layout& layout) const {
  layout.add_list("outages", outages, [](const Outage& outage) {
    Json item = Json::object();
    item["reported_dark"] = outage.reported_dark;
    item["least_dark"] = load_json(outage.least_dark);
    item["most_dark"] = load_json(outage.most_dark);
    item["complete"] = outage.is_complete;
    item["sampled"] = outage.is_sampled;
    for (const Family& family : outage.candidates) {
      item["candidates"].push_back(family_json(family));
    }
    if (outage.probe) {
      item["ask"] = {{"node", outage.probe->node},
                     {"chance_of_dark", tidy(outage.probe->chance_of_dark)}};
    }
    return item;
  });
  layout.add("isolate", isolated);
  layout.add_list("ties", ties, [](const Tie& tie) {
    return Json{{"wire", tie.wire}, {"restores", load_json(tie.restored)}};
  });
}

}  // namespace culprit::power
