#include "apps/kinds/circuit/advice/advice.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>
#include <gmpxx.h>

#include <algorithm>
#include <random>
#include <set>

#include "apps/data/model_header.hpp"
#include "apps/kinds/circuit/healthy_run.hpp"
#include "base/spelling.hpp"
#include "prolog/machine/machine.hpp"

namespace culprit::circuit {
namespace {

class Adviser {
 public:
  Adviser(const Circuit& circuit, std::span<const Test> tests, const std::stop_token& stop,
          report::DiagnosisReport& report)
      : circuit_(circuit),
        tests_(tests),
        stop_(stop),
        report_(report),
        details_(std::get<report::CircuitDetails>(report.details)) {
    for (const Gate& gate : circuit.gates) {
      places_.emplace(gate.id, places_.size());
    }
  }

  void explain(const std::vector<std::string>& ids) {
    for (const std::string& id : ids) {
      if (!places_.contains(id)) {
        std::vector<std::string> known(circuit_.gates.size());
        std::ranges::transform(circuit_.gates, known.begin(), &Gate::id);
        throw InputError(fmt::format("--explain: there is no gate {}.{}", data::in_quotes(id),
                                     did_you_mean(id, known)));
      }
    }
    if (!ids.empty() || !report_.suspects.empty()) {
      const Gates gates = gates_in(ids.empty() ? report_.diagnoses[0].faults : ids);
      report::Account own = account(gates);
      if (own.unexplained.empty()) {
        add_conflicts(circuit_, tests_, report_.failures, gates, stop_, own);
      }
      details_.account = std::move(own);
    }
  }

  void suggest(std::span<const std::string> out_of_reach) {
    constexpr std::size_t most_rivals = 3;
    if (report_.fault_model == "consistent" || report_.trusts_passing) {
      details_.unexercised = find_unexercised(circuit_, tests_);
    }
    if (report_.count == "1" && !report_.has_found_all) {
      report_.notes.emplace_back("Advice on what to do next needs a higher --limit, or --count.");
    }
    if (report_.count == "1" || report_.diagnoses.empty()) {
      return;
    }
    details_.probe =
        best_probe(circuit_, tests_, report_.failures, candidates(), out_of_reach, stop_);
    const std::vector<Fault> leader = faults_in(report_.diagnoses[0]);
    for (std::size_t rival = 1; rival < std::min(report_.diagnoses.size(), most_rivals + 1);
         ++rival) {
      if (details_.separations
              .emplace_back(separate(circuit_, leader, faults_in(report_.diagnoses[rival]), stop_))
              .outcome != report::Separation::Outcome::Impossible) {
        break;
      }
    }
  }

 private:
  /// A theory of the user's own may find other things faulty than gates.
  [[nodiscard]] Gates gates_in(const std::vector<std::string>& ids) const {
    std::set<std::size_t> gates;
    for (const std::string& id : ids) {
      if (const auto found = places_.find(id); found != places_.end()) {
        gates.insert(found->second);
      }
    }
    return {gates.begin(), gates.end()};
  }

  [[nodiscard]] report::Account account(const Gates& gates) const {
    return account_for(circuit_, tests_, report_.failures, gates, report_.fault_model == "stuck-at",
                       stop_);
  }

  [[nodiscard]] std::vector<Fault> faults_in(const report::Diagnosis& diagnosis) const {
    const Gates gates = gates_in(diagnosis.faults);
    const bool is_stuck = report_.fault_model == "stuck-at";
    const std::vector<report::Account::Value> values =
        is_stuck ? account(gates).values : std::vector<report::Account::Value>();
    std::vector<Fault> faults;
    for (const std::size_t gate : gates) {
      const auto value =
          std::ranges::find(values, circuit_.gates[gate].id, &report::Account::Value::gate);
      faults.emplace_back(gate, value != values.end() ? value->gave : std::nullopt);
    }
    return faults;
  }

  /// All of them if they are few, and else a sample of the families.
  [[nodiscard]] std::vector<Weighed> candidates() const {
    constexpr std::size_t most = 200;
    std::vector<Weighed> all;
    if (report_.count == std::to_string(report_.diagnoses.size()) &&
        report_.diagnoses.size() <= most) {
      for (const report::Diagnosis& diagnosis : report_.diagnoses) {
        all.push_back({gates_in(diagnosis.faults), diagnosis.probability});
      }
      return all;
    }
    std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
    double reached = 0;
    for (const report::Family& family : details_.families) {
      for (reached += family.probability * most; static_cast<double>(all.size()) + 0.5 < reached;) {
        std::vector<std::string> ids;
        for (const std::vector<std::string>& choice : family.choices) {
          ids.push_back(choice[random() % choice.size()]);
        }
        all.push_back({gates_in(ids), 1.0 / most});
      }
    }
    return all;
  }

  const Circuit& circuit_;
  std::span<const Test> tests_;
  const std::stop_token& stop_;
  report::DiagnosisReport& report_;
  report::CircuitDetails& details_;
  absl::flat_hash_map<std::string_view, std::size_t> places_;
};

std::set<std::string> patterns_at(const Gate& gate, std::span<const Block> blocks) {
  std::set<std::string> seen;
  for (const Block& block : blocks) {
    for (Lanes lane = 1; (lane & block.lanes) != 0; lane <<= 1) {
      std::string pattern;
      for (const WireId wire : gate.inputs) {
        const Levels levels = block.healthy[index(wire)];
        pattern += (levels.known() & lane) == 0 ? '?' : ((levels.high & lane) != 0 ? '1' : '0');
      }
      if (pattern.find('?') == std::string::npos) {
        seen.insert(std::move(pattern));
      }
    }
  }
  return seen;
}

}  // namespace

std::vector<report::Unexercised> find_unexercised(const Circuit& circuit,
                                                  std::span<const Test> tests) {
  constexpr std::size_t widest_listed = 6;
  const std::vector<Block> blocks = run_healthy(circuit, tests);
  std::vector<report::Unexercised> all;
  for (const Gate& gate : circuit.gates) {
    const std::set<std::string> seen = patterns_at(gate, blocks);
    const std::size_t width = gate.inputs.size();
    const mpz_class count = (mpz_class(1) << width) - seen.size();
    if (count == 0 || width == 0) {
      continue;
    }
    report::Unexercised& own = all.emplace_back(report::Unexercised{gate.id, count.get_str(), {}});
    for (std::size_t bits = 0; width <= widest_listed && bits < std::size_t{1} << width; ++bits) {
      if (std::string pattern = fmt::format("{:0{}b}", bits, width); !seen.contains(pattern)) {
        own.patterns.push_back(std::move(pattern));
      }
    }
  }
  return all;
}

void advise(const Circuit& circuit, std::span<const Test> tests, const AdviceOptions& options,
            const std::stop_token& stop, report::DiagnosisReport& report) {
  if (!options.explained && !options.suggests) {
    return;
  }
  Adviser adviser(circuit, tests, stop, report);
  try {
    if (options.explained) {
      adviser.explain(*options.explained);
    }
    if (options.suggests) {
      adviser.suggest(options.out_of_reach);
    }
  } catch (const Interrupted&) {
    report.notes.emplace_back("The stop came before all the advice was worked out.");
  }
}

}  // namespace culprit::circuit
