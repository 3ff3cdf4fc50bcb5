#include <algorithm>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {
namespace {

std::string pattern_text(const Pattern& pattern, std::size_t most) {
  std::vector<std::string> values;
  for (const auto& [name, value] : pattern) {
    values.push_back(fmt::format("{}={:d}", name, value));
  }
  return some_of(values, most, ",");
}

Section next_section(const CircuitDetails& details) {
  Section section{"What next", {}};
  if (details.probe) {
    section.lines.push_back(fmt::format("Measure {} in test {}. That tells {:.2f} bits.",
                                        details.probe->wire, details.probe->test,
                                        details.probe->bits));
  }
  for (const Separation& each : details.separations) {
    const std::string pair = fmt::format("{{{}}} from {{{}}}", fmt::join(each.first, ", "),
                                         fmt::join(each.second, ", "));
    if (each.outcome == Separation::Outcome::Found) {
      section.lines.push_back(
          fmt::format("To tell {}, try {}.", pair, pattern_text(each.inputs, 64)));
      section.lines.push_back(fmt::format("  The first would give {}, and the second the opposite.",
                                          pattern_text(each.outputs, 4)));
    } else {
      section.lines.push_back(fmt::format(
          "No input pattern {} {}.",
          each.outcome == Separation::Outcome::Impossible ? "can tell" : "was found that tells",
          pair));
    }
  }
  return section;
}

Section account_section(const Account& account) {
  Section section{fmt::format("Why {}", listed(account.faults)), {}};
  for (const std::size_t test : account.unexplained) {
    section.lines.push_back(fmt::format("It is no diagnosis: it does not explain test {}.", test));
  }
  if (account.is_ruled_out) {
    section.lines.emplace_back(
        "It is no diagnosis: the fault model, a prior or a rule forbids it.");
  }
  const auto bit = [](std::optional<bool> value) {
    return value ? (*value ? "1" : "0") : "0 or 1";
  };
  for (const auto& [test, gate, gave, due] : account.values) {
    section.lines.push_back(fmt::format("test {}: {} gave {}, where its inputs call for {}", test,
                                        gate, bit(gave), bit(due)));
  }
  for (const auto& [test, gate, gates] : account.conflicts) {
    section.lines.push_back(gates.empty()
                                ? fmt::format("No single test needs {}.", gate)
                                : fmt::format("Test {} needs a fault among {}. Here that is {}.",
                                              test, some_of(gates, 16), gate));
  }
  return section;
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

Words words_for(const DiagnosisReport& report, const CircuitDetails& details) {
  using Status = DiagnosisReport::Status;
  Words words{
      fmt::format("{}, {} faults{}", counted(report.component_count, report.component_noun),
                  report.fault_model, report.trusts_passing ? ", passing tests trusted" : ""),
      likeliest(report, "is faulty", "are faulty"),
      {failures_section(report, "test", "is")}};
  const bool is_proved = std::ranges::all_of(report.diagnoses, &Diagnosis::is_proved);
  if (report.status == Status::Unexplained) {
    words.verdict =
        fmt::format("No set of faulty {}s explains these tests.", report.component_noun);
  } else if (report.status == Status::Healthy && report.observation_count == 0) {
    words.verdict = "There are no tests, so nothing points to a fault.";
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
  words.advice = {next_section(details)};
  if (details.account) {
    words.advice.push_back(account_section(*details.account));
  }
  if (details.unexercised) {
    words.advice.push_back(unexercised_section(*details.unexercised));
  }
  if (details.scan_cells > 0) {
    words.caveats.push_back(
        fmt::format("{} taken as scan cells: each is an input and an output, and cannot be faulty.",
                    counted(details.scan_cells, "flip-flop")));
  }
  return words;
}

}  // namespace culprit::report
