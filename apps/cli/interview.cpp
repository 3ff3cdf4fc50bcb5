#include "apps/cli/interview.hpp"

#include <algorithm>
#include <istream>
#include <ostream>
#include <set>

#include "apps/data/values.hpp"
#include "apps/report/text.hpp"

namespace culprit::cli {
namespace {

class Interview {
 public:
  Interview(const circuit::Circuit& circuit, std::vector<data::Observation>& observations,
            circuit::AdviceOptions& advice, const Console& console)
      : circuit_(circuit), observations_(observations), advice_(advice), console_(console) {}

  /// False if there is nothing left to ask, or the user has had enough.
  bool go_on(const report::DiagnosisReport& report) {
    constexpr double sure_enough = 0.99;
    if (report.status != report::DiagnosisReport::Status::Diagnosed ||
        report.diagnoses[0].probability >= sure_enough) {
      return false;
    }
    const auto& details = std::get<report::CircuitDetails>(report.details);
    say(fmt::format("{}{} diagnoses are left. The likeliest: {}.\n",
                    report.has_found_all ? "" : "At least ", report.count,
                    family_text(details.families[0])));
    if (details.probe) {
      return measure(details.probe->wire, details.probe->test,
                     observations_[details.probe->test - 1]);
    }
    for (const report::Separation& separation : details.separations) {
      if (!separation.outputs.empty() && tried_.insert(separation.inputs).second) {
        return apply(separation);
      }
    }
    say("Nothing that is left to measure tells them apart.\n");
    return false;
  }

 private:
  void say(const std::string& text) { console_.messages << report::printable(text) << std::flush; }

  [[nodiscard]] data::Reading reading(const std::string& wire, bool value) const {
    return {
        static_cast<std::size_t>(std::ranges::find(circuit_.wires, wire) - circuit_.wires.begin()),
        value ? "1" : "0"};
  }

  bool apply(const report::Separation& separation) {
    data::Observation& test =
        observations_.emplace_back(data::Observation{data::Place{"the new test"}, {}});
    say(fmt::format("Test {} is new:", observations_.size()));
    for (const auto& [wire, value] : separation.inputs) {
      test.readings.push_back(reading(wire, value));
      say(fmt::format(" {}={:d}", wire, value));
    }
    say("\n");
    return std::ranges::all_of(separation.outputs, [&](const auto& output) {
      return measure(output.first, observations_.size(), test);
    });
  }

  bool measure(const std::string& wire, std::size_t number, data::Observation& test) {
    while (true) {
      say(fmt::format("What is {} in test {}? [0, 1, ? if out of reach, q to stop] ", wire,
                      number));
      std::string line;
      const bool has_line = !std::getline(console_.input, line).fail();
      say(console_.is_terminal && has_line ? "" : line + "\n");
      const std::string_view answer = trimmed(line);
      if (!has_line || answer == "q") {
        return false;
      }
      if (answer == "?") {
        advice_.out_of_reach.push_back(wire);
        return true;
      }
      if (const std::optional<bool> value = data::truth_value(answer)) {
        test.readings.push_back(reading(wire, *value));
        return true;
      }
    }
  }

  const circuit::Circuit& circuit_;
  std::vector<data::Observation>& observations_;
  circuit::AdviceOptions& advice_;
  const Console& console_;
  std::set<report::Pattern> tried_;
};

}  // namespace

report::DiagnosisReport interview(const models::Model& model, models::ModelDiagnoser& diagnoser,
                                  std::vector<data::Observation>& observations,
                                  circuit::AdviceOptions advice, const Context& context) {
  advice.suggests = true;
  Interview questions(logic_gates_of(model, "--interactive"), observations, advice,
                      context.console);
  while (true) {
    diagnoser.stop_on(context.watchdog.restart());
    report::DiagnosisReport report = diagnoser.diagnose(observations, advice);
    context.watchdog.stand_down();
    if (!questions.go_on(report)) {
      return report;
    }
  }
}

}  // namespace culprit::cli
