/// Which wire to measure.
#include <algorithm>
#include <cmath>
#include <random>

#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/circuit_clauses.hpp"
#include "apps/kinds/circuit/healthy_run.hpp"
#include "prolog/machine/machine.hpp"

namespace culprit::circuit {
namespace {

/// The values that each wire can have in one test, if just the given gates may be wrong.
class Predictor {
 public:
  Predictor(const Circuit& circuit, const std::stop_token& stop)
      : circuit_(circuit),
        stop_(stop),
        wires_(circuit.wires.size()),
        wrong_(circuit.gates.size()) {}

  /// Gives the lanes of `wires()` that fit the readings. Each lane tries other values for what is
  /// open: all of them for up to six gates and inputs. If none fits, the solver finds one.
  Lanes predict(const Gates& gates, const Test& test) {
    std::size_t open = 0;
    const auto any_values = [&] {
      return open < 6 ? counting_lanes(open++) : random_() | Lanes{1} << 63;
    };
    for (const std::size_t gate : gates) {
      wrong_[gate] = any_values();
    }
    for (const WireId wire : circuit_.inputs) {
      const auto read = std::ranges::lower_bound(test, wire, {}, &Reading::wire);
      wires_[index(wire)] = read != test.end() && read->wire == wire
                                ? LaneLogic::constant(read->value)
                                : any_values();
    }
    for (std::size_t gate = 0; gate < wrong_.size(); ++gate) {
      wires_[index(circuit_.gates[gate].output)] =
          output_of(circuit_.gates[gate], LaneLogic(), wires_) ^ std::exchange(wrong_[gate], 0);
    }
    Lanes fitting = all_lanes;
    for (const auto [wire, value] : test) {
      fitting &= LaneLogic::negated_if(wires_[index(wire)], !value);
    }
    return fitting != 0 ? fitting : solve(gates, test);
  }

  [[nodiscard]] const std::vector<Lanes>& wires() const { return wires_; }

 private:
  Lanes solve(const Gates& gates, const Test& test) {
    if (!clauses_) {
      clauses_.emplace(circuit_, std::vector<bool>(wrong_.size(), true), stop_);
    }
    std::vector<Literal> healthy;
    for (std::size_t gate = 0; gate < wrong_.size(); ++gate) {
      if (!std::ranges::binary_search(gates, gate)) {
        healthy.push_back(~clauses_->is_wrong(gate));
      }
    }
    if (!clauses_->fits(test, std::move(healthy))) {
      return 0;
    }
    for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
      wires_[wire] =
          LaneLogic::constant(clauses_->solver.is_true(clauses_->wire(static_cast<WireId>(wire))));
    }
    return all_lanes;
  }

  const Circuit& circuit_;
  const std::stop_token& stop_;
  std::vector<Lanes> wires_;
  std::vector<Lanes> wrong_;
  std::optional<LooseCircuit> clauses_;
  std::mt19937_64 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
};

/// The weights of the candidates under which a wire is high, is low, or may be either.
struct Split {
  double high = 0;
  double low = 0;
  double either = 0;

  /// The entropy of the outcome, less what is left of it once the candidate is known.
  [[nodiscard]] double bits() const {
    const double total = high + low + either;
    const double p = (high + either / 2) / total;
    return total > 0 && p > 0 && p < 1
               ? -p * std::log2(p) - (1 - p) * std::log2(1 - p) - either / total
               : 0;
  }
};

}  // namespace

std::optional<report::Probe> best_probe(const Circuit& circuit, std::span<const Test> tests,
                                        std::span<const report::Failure> failures,
                                        std::span<const Weighed> candidates,
                                        std::span<const std::string> out_of_reach,
                                        const std::stop_token& stop) {
  constexpr std::size_t effort =
      20'000'000;  // Gates simulated, once there is something to suggest.
  constexpr double noise = 1e-9;
  Predictor predictor(circuit, stop);
  std::optional<report::Probe> best;
  std::size_t spent = 0;
  for (const report::Failure& failure : failures) {
    if (stop.stop_requested()) {
      throw Interrupted();
    }
    std::vector<Split> splits(circuit.wires.size());
    for (const auto& [gates, weight] : candidates) {
      const Lanes fitting = predictor.predict(gates, tests[failure.number - 1]);
      for (std::size_t wire = 0; wire < splits.size() && fitting != 0; ++wire) {
        const Lanes high = predictor.wires()[wire] & fitting;
        (high == fitting ? splits[wire].high
                         : (high == 0 ? splits[wire].low : splits[wire].either)) += weight;
      }
    }
    for (std::size_t wire = 0; wire < splits.size(); ++wire) {
      if (const double bits = splits[wire].bits();
          bits > (best ? best->bits : 0) + noise &&
          std::ranges::count(out_of_reach, circuit.wires[wire]) == 0) {
        best = {circuit.wires[wire], failure.number, bits};
      }
    }
    spent += candidates.size() * circuit.gates.size();
    if (best && spent > effort) {
      break;
    }
  }
  return best;
}

}  // namespace culprit::circuit
