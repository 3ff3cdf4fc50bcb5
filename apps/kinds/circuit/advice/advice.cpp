#include "apps/kinds/circuit/advice/advice.hpp"

#include <algorithm>

#include "apps/kinds/circuit/gate_logic.hpp"

namespace culprit::circuit {
namespace {

using investigation::Examiner;
using investigation::Fact;
using report::DiagnosisReport;

/// Looks for an input pattern that tells the first diagnosis from a rival.
class PatternFinder {
 public:
  PatternFinder(const Circuit& circuit, CircuitTheory& theory, Examiner& examiner,
                const investigation::Options& options, const DiagnosisReport& report)
      : circuit_(circuit),
        theory_(theory),
        examiner_(examiner),
        options_(options),
        report_(report) {}

  [[nodiscard]] std::optional<investigation::Site> site_of(const std::string& id) const {
    const std::size_t place = theory_.gate_named(id);
    if (place == circuit_.gates.size()) {
      return std::nullopt;  // Rules may find other things faulty than gates.
    }
    const Gate& gate = circuit_.gates[place];
    investigation::Site site{index(gate.output), std::vector<std::size_t>(gate.inputs.size())};
    std::ranges::transform(gate.inputs, site.inputs.begin(), index);
    return site;
  }

  /// Goes on to the next rival for as long as no pattern can tell them apart.
  std::vector<Separation> separations() {
    constexpr std::size_t most_rivals = 3;
    const std::vector<Diagnosis>& diagnoses = report_.diagnoses;
    const std::vector<Fault> leader = faults_in(diagnoses[0]);
    std::vector<Separation> all;
    for (std::size_t rival = 1; rival < std::min(diagnoses.size(), most_rivals + 1) &&
                                (all.empty() || all.back().outcome != Separation::Outcome::Found);
         ++rival) {
      const std::vector<Fault> other = faults_in(diagnoses[rival]);
      Separation& own = all.emplace_back(separate(circuit_, leader, other, options_.engine.stop));
      own.first = diagnoses[0].faults;
      own.second = diagnoses[rival].faults;
      if (own.outcome == Separation::Outcome::Unknown) {
        break;
      }
      if (options_.has_own_rules() && (own.inputs.empty() || !is_borne_out(own.inputs, {}, {}) ||
                                       !is_borne_out(own.inputs, leader, own.first) ||
                                       !is_borne_out(own.inputs, other, own.second))) {
        own = {own.first, own.second};
      }
    }
    return all;
  }

 private:
  std::vector<Fault> faults_in(const Diagnosis& diagnosis) {
    const auto sites = [&](const std::string& id) { return site_of(id); };
    const std::vector<report::Account::Value> values =
        options_.fault_model == "stuck-at"
            ? examiner_
                  .account_for(diagnosis.faults,
                               std::span(report_.failures)
                                   .first(std::min<std::size_t>(report_.failures.size(), 1)),
                               sites)
                  .values
            : std::vector<report::Account::Value>();
    std::vector<Fault> faults;
    for (const std::string& id : diagnosis.faults) {
      const auto value = std::ranges::find(values, id, &report::Account::Value::component);
      const bool is_known = value != values.end() && value->gave.size() == 1;
      faults.emplace_back(theory_.gate_named(id),
                          is_known ? std::optional(value->gave[0] == "1") : std::nullopt);
    }
    return faults;
  }

  /// Under the user's rules a pattern stands only if the theory allows the value that the types of
  /// the gates give to every wire.
  bool is_borne_out(const Pattern& inputs, std::span<const Fault> faults,
                    const std::vector<std::string>& ids) {
    std::vector<Lanes> wires(circuit_.wires.size());
    for (std::size_t place = 0; place < inputs.size(); ++place) {
      wires[index(circuit_.inputs[place])] = LaneLogic::constant(inputs[place].second);
    }
    for (std::size_t place = 0; place < circuit_.gates.size(); ++place) {
      const Gate& gate = circuit_.gates[place];
      wires[index(gate.output)] =
          with_fault<LaneLogic>(output_of(gate, LaneLogic(), wires), place, faults);
    }
    std::vector<Fact> facts;
    for (const investigation::Quantity& wire : theory_.quantities().all()) {
      facts.push_back(wire.facts[wires[facts.size()] & 1]);
    }
    bool fits = false;
    const investigation::Weighed candidate{ids, 1};
    examiner_.predict(facts, {&candidate, 1}, [&](std::size_t, const auto&) { fits = true; });
    return fits;
  }

  const Circuit& circuit_;
  CircuitTheory& theory_;
  Examiner& examiner_;
  const investigation::Options& options_;
  const DiagnosisReport& report_;
};

report::Experiment experiment_of(const Separation& separation) {
  report::Experiment experiment;
  for (const auto& [wire, value] : separation.inputs) {
    experiment.settings.emplace_back(wire, value ? "1" : "0");
  }
  for (const auto& [wire, value] : separation.outputs) {
    experiment.probes.push_back({wire, {"0", "1"}, 0, 0});
  }
  return experiment;
}

}  // namespace

void advise(const Circuit& circuit, CircuitTheory& theory, Examiner& examiner, const Advice& advice,
            const investigation::Options& options, DiagnosisReport& report,
            CircuitDetails& details) {
  PatternFinder finder(circuit, theory, examiner, options, report);
  std::vector<std::string> ids(circuit.gates.size());
  std::ranges::transform(circuit.gates, ids.begin(), &Gate::id);
  investigation::advise(
      examiner, advice, std::move(ids), [&](const std::string& id) { return finder.site_of(id); },
      report);
  if (advice.next && report.diagnoses.size() > 1 && examiner.can_predict()) {
    details.separations = finder.separations();
    if (const Separation& last = details.separations.back(); !last.outputs.empty()) {
      report.experiment = experiment_of(last);
    }
  }
}

}  // namespace culprit::circuit
