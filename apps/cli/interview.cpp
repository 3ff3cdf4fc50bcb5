#include "apps/cli/interview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <set>

#include "apps/data/values.hpp"
#include "apps/investigation/state.hpp"
#include "apps/report/text.hpp"

namespace culprit::cli {
namespace {

/// One of the values, however it is spelt; or any number, where they are numbers other than bits.
std::optional<std::string> value_meant(const std::string& answer,
                                       std::span<const std::string> values) {
  const std::optional<bool> truth = data::truth_value(answer);
  for (const std::string& value : values) {
    if (lower_case(value) == lower_case(answer) || (truth && truth == data::truth_value(value))) {
      return value;
    }
  }
  const auto is_amount = [](const std::string& value) {
    return data::exact_number(value) && !data::truth_value(value);
  };
  return data::exact_number(answer) && std::ranges::any_of(values, is_amount)
             ? std::optional(answer)
             : std::nullopt;
}

class Interview {
 public:
  Interview(Investigation& investigation, Advice& advice, const Console& console)
      : investigation_(investigation), advice_(advice), console_(console) {}

  /// False if there is nothing left to ask, or the user has had enough.
  bool go_on(const report::DiagnosisReport& report) {
    constexpr double sure_enough = 0.99;
    if (report.status != Report::Status::Diagnosed ||
        report.diagnoses[0].probability >= sure_enough) {
      return false;
    }
    noun_ = report.nouns.observation;
    say(fmt::format("{}{} diagnoses are left. The likeliest: {}.\n",
                    report.has_found_all ? "" : "At least ", report.count,
                    report.families.empty() ? report::listed(report.diagnoses[0].faults)
                                            : family_text(report.families[0])));
    if (report.probe) {
      return measure(*report.probe, report.probe->observation);
    }
    if (report.experiment && tried_.insert(report.experiment->settings).second) {
      return carry_out(*report.experiment);
    }
    say("No measurement was found that tells them apart.\n");
    return false;
  }

 private:
  void say(const std::string& text) { console_.messages << report::printable(text) << std::flush; }

  bool carry_out(const report::Experiment& experiment) {
    std::vector<Measurement> settings;
    std::string text;
    for (const auto& [name, value] : experiment.settings) {
      settings.emplace_back(name, value);
      text += fmt::format(" {}={}", name, value);
    }
    const std::size_t number = investigation_.observe(settings);
    say(fmt::format("The {} {} is new:{}\n", noun_, number, text));
    return std::ranges::all_of(experiment.probes,
                               [&](const Probe& probe) { return measure(probe, number); });
  }

  bool measure(const Probe& probe, std::size_t number) {
    while (true) {
      say(fmt::format("What is {}{}? [{}, ? if out of reach, q to stop] ", probe.name,
                      number != 0 ? fmt::format(" in {} {}", noun_, number) : "",
                      fmt::join(probe.values, ", ")));
      std::string line;
      const bool has_line = !std::getline(console_.input, line).fail();
      say(console_.is_terminal && has_line ? "" : line + "\n");
      const std::string answer(trimmed(line));
      if (!has_line || answer == "q") {
        return false;
      }
      if (answer == "?") {
        advice_.out_of_reach.push_back(probe.name);
        return true;
      }
      if (const std::optional<std::string> value = value_meant(answer, probe.values)) {
        investigation_.observe({{probe.name, *value}}, number);
        return true;
      }
    }
  }

  Investigation& investigation_;
  Advice& advice_;
  const Console& console_;
  std::string noun_;
  std::set<std::vector<std::pair<std::string, std::string>>> tried_;
};

}  // namespace

Report interview(Investigation& investigation, Advice advice, const Context& context) {
  advice.next = true;
  Interview questions(investigation, advice, context.console);
  while (true) {
    Report report = investigation.diagnose(advice, context.watchdog.restart());
    context.watchdog.stand_down();
    if (!questions.go_on(detail::Access::of(report))) {
      return report;
    }
  }
}

}  // namespace culprit::cli
