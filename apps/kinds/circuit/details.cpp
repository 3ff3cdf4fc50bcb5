#include "apps/kinds/circuit/details.hpp"

#include <algorithm>

#include "apps/kinds/circuit/ranking_words.hpp"
#include "apps/report/json_layout.hpp"
#include "apps/report/text.hpp"

namespace culprit::circuit {

using namespace report;  // This file is nothing but wording.

namespace {

std::string pattern_text(const Pattern& pattern, std::size_t most) {
  std::vector<std::string> values;
  for (const auto& [name, value] : pattern) {
    values.push_back(fmt::format("{}={:d}", name, value));
  }
  return some_of(values, most, ",");
}

void add_separations(const std::vector<Separation>& separations, Section& section) {
  for (const Separation& each : separations) {
    const std::string pair = fmt::format("{{{}}} from {{{}}}", fmt::join(each.first, ", "),
                                         fmt::join(each.second, ", "));
    if (each.outcome == Separation::Outcome::Found) {
      const std::size_t free_count = each.inputs.size() - each.needed_inputs.size();
      section.lines.push_back(
          each.needed_inputs.empty()
              ? fmt::format("To tell {}, try any input pattern.", pair)
              : fmt::format("To tell {}, try {}.{}", pair,
                            pattern_text(each.needed_inputs, SIZE_MAX),
                            free_count == 0 ? "" : " The other inputs do not matter."));
      section.lines.push_back(fmt::format("  The first would give {}, and the second the opposite.",
                                          pattern_text({each.outputs[0]}, 1)));
    } else {
      section.lines.push_back(fmt::format(
          "No input pattern {} {}.",
          each.outcome == Separation::Outcome::Impossible ? "can tell" : "was found that tells",
          pair));
    }
  }
}

std::string what_to_try(const DiagnosisReport& report) {
  if (report.fault_model == "defects") {
    return "Check the readings, the modes of defect, and any priors of 0.";
  }
  if (report.fault_model != "periodic") {
    return fmt::format(
        "Either a reading is wrong, or the faults are not {}. Try --faults periodic{}.",
        report.fault_model, report.trusts_passing ? ", or leave out --trust-passing" : "");
  }
  return "Check the readings, and any priors of 0 or rules that keep a gate from being faulty.";
}

Section unexercised_section(const std::vector<Unexercised>& gates) {
  constexpr std::size_t most = 8;
  Section section{"Inputs that no test has given a gate, so that a fault there goes unseen", {}};
  for (const Unexercised& each : first(gates, most)) {
    section.lines.push_back(fmt::format(
        "{}: {}", each.gate,
        each.patterns.empty() ? each.count + " patterns" : some_of(each.patterns, most, ",")));
  }
  if (gates.size() > most) {
    section.lines.push_back(
        fmt::format("and {} more gates (--next --format json lists them)", gates.size() - most));
  }
  return section;
}

}  // namespace

Words CircuitDetails::words(const DiagnosisReport& report) const {
  using Status = DiagnosisReport::Status;
  Words words{fmt::format("{}, {}{}", counted(circuit.gates.size(), report.nouns.component),
                          report.fault_model == "defects" ? "ranked defects"
                                                          : report.fault_model + " faults",
                          report.trusts_passing ? ", passing tests trusted" : ""),
              likeliest(report, "is faulty", "are faulty"),
              {failures_section(report, "is")}};
  const bool is_proved = ranking || std::ranges::all_of(report.diagnoses, &Diagnosis::is_proved);
  if (report.status == Status::Unexplained) {
    words.verdict =
        fmt::format("No set of faulty {}s explains these tests.", report.nouns.component);
    words.caveats = {what_to_try(report)};
  } else if (report.status == Status::Healthy) {
    words.verdict = is_proved ? "Nothing needs to be faulty: the healthy model explains every test."
                              : "No conflict was found, so nothing points to a fault.";
  }
  if (!is_proved) {
    words.caveats = {
        fmt::format(
            "Propagation alone could not prove {} consistent.",
            report.status == Status::Healthy ? "the healthy model" : "the marked diagnoses"),
        "It found no conflict, and no values that fit. If there are none, more must be faulty."};
  }
  words.advice = {next_section(report), account_section(report)};
  add_separations(separations, words.advice[0]);
  if (unexercised) {
    words.advice.push_back(unexercised_section(*unexercised));
  }
  if (ranking) {
    add_ranking(*ranking, report, words);
  }
  if (!circuit.scan_cells.empty()) {
    words.caveats.push_back(fmt::format("{} taken as scan cells: each is an input and an output{}.",
                                        counted(circuit.scan_cells.size(), "flip-flop"),
                                        ranking ? "" : ", and cannot be faulty"));
  }
  return words;
}

void CircuitDetails::add_suspects(const DiagnosisReport& report, Layout& layout) const {
  if (!ranking) {
    Details::add_suspects(report, layout);
    return;
  }
  layout.add_list("suspects", report.suspects, [&](const Suspect& suspect) {
    const RankedDefect& defect =
        ranking->defects[static_cast<std::size_t>(&suspect - report.suspects.data())];
    return Json{{"id", suspect.id},
                {"probability", tidy(suspect.probability)},
                {"defect", defect.words},
                {"mode", defect.mode},
                {"pin", defect.pin != 0 ? Json(defect.pin) : Json()},
                {"explains", defect.explains},
                {"contradicts", defect.contradicts},
                {"group", defect.group}};
  });
  layout.add("defect_count", ranking->defect_count);
  layout.add("unexplained_readings", ranking->unexplained_count);
}

void CircuitDetails::add_keys(const DiagnosisReport& report, Layout& layout) const {
  layout.add_list("families", report.families, family_json);
  layout.add("scan_cells", circuit.scan_cells.size());
  if (!separations.empty()) {
    layout.add_list("separations", separations, [](const Separation& separation) {
      constexpr std::array outcomes{"found", "impossible", "unknown"};
      Json item{{"outcome", outcomes[static_cast<std::size_t>(separation.outcome)]},
                {"first", separation.first},
                {"second", separation.second}};
      for (const auto& [name, value] : separation.inputs) {
        item["inputs"][name] = static_cast<int>(value);
      }
      for (const auto& [name, value] : separation.outputs) {
        item["outputs_under_first"][name] = static_cast<int>(value);
      }
      if (!separation.outputs.empty()) {
        item["needed_inputs"] = Json::array();
        for (const auto& [name, value] : separation.needed_inputs) {
          item["needed_inputs"].push_back(name);
        }
        item["sure_output"] = separation.outputs[0].first;
      }
      return item;
    });
  }
  if (unexercised) {
    layout.add_list("unexercised", *unexercised, [](const Unexercised& each) {
      return Json{{"gate", each.gate}, {"count", scalar(each.count)}, {"inputs", each.patterns}};
    });
  }
}

}  // namespace culprit::circuit
