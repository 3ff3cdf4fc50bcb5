#include "apps/kinds/circuit/hints/single_faults.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <mutex>
#include <queue>

#include "base/errors.hpp"
#include "base/in_parallel.hpp"

namespace culprit::circuit {
namespace {

/// What all threads read.
struct Evidence {
  Evidence(const Circuit& of, std::span<const Block> tests)
      : circuit(of),
        blocks(tests),
        readers(of.wires.size()),
        wrong_wires(tests.size()),
        failing(tests.size()) {
    for (std::size_t gate = 0; gate < circuit.gates.size(); ++gate) {
      for (const WireId wire : circuit.gates[gate].inputs) {
        readers[index(wire)].push_back(gate);
      }
    }
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      for (std::size_t wire = 0; wire < readers.size(); ++wire) {
        failing[block] |= mismatch(block, wire);
        wrong_wires[block] += mismatch(block, wire) != 0 ? 1 : 0;
      }
    }
  }

  [[nodiscard]] Lanes mismatch(std::size_t block, std::size_t wire) const {
    const Levels read = blocks[block].read[wire];
    return read.known() & (read.high ^ blocks[block].healthy[wire].high);
  }

  /// A single fault is upstream of every wrong reading. This tries 64 of them.
  [[nodiscard]] std::vector<std::size_t> suspects() const {
    std::vector<Lanes> reaches(readers.size());
    Lanes all = 0;
    for (std::size_t wire = 0; wire < readers.size() && all != all_lanes; ++wire) {
      for (std::size_t block = 0; block < blocks.size() && reaches[wire] == 0; ++block) {
        reaches[wire] = mismatch(block, wire) != 0 ? all + 1 : 0;
      }
      all |= reaches[wire];
    }
    std::vector<std::size_t> gates;
    for (std::size_t place = circuit.gates.size(); place-- > 0;) {
      const Gate& gate = circuit.gates[place];
      for (const WireId wire : gate.inputs) {
        reaches[index(wire)] |= reaches[index(gate.output)];
      }
      if (reaches[index(gate.output)] == all && gate.can_fail()) {
        gates.push_back(place);
      }
    }
    return gates;
  }

  /// Drops the gates that cannot explain a failing test, one test after another, until few are left
  /// or a test drops few.
  void sieve(std::vector<std::size_t>& gates, const Block& block, Lanes test,
             const std::stop_token& stop) const {
    std::vector<Lanes> wires(readers.size());
    std::vector<Reading> readings;
    for (std::size_t wire = 0; wire < wires.size(); ++wire) {
      wires[wire] = LaneLogic::constant((block.healthy[wire].high & test) != 0);
      if ((block.read[wire].known() & test) != 0) {
        readings.push_back({static_cast<WireId>(wire), (block.read[wire].high & test) != 0});
      }
    }
    std::vector<Lanes> wrong(circuit.gates.size());
    std::size_t kept = 0;
    for (std::size_t start = 0; start < gates.size() && !stop.stop_requested();
         start += lane_count) {
      const std::size_t count = std::min(lane_count, gates.size() - start);
      for (std::size_t lane = 0; lane < count; ++lane) {
        wrong[gates[start + lane]] = Lanes{1} << lane;
      }
      for (std::size_t place = gates[start + count - 1]; place < wrong.size(); ++place) {
        const Gate& gate = circuit.gates[place];
        wires[index(gate.output)] =
            output_of(gate, LaneLogic(), wires) ^ std::exchange(wrong[place], 0);
      }
      Lanes fitting = all_lanes;
      for (const auto [wire, value] : readings) {
        fitting &= LaneLogic::negated_if(wires[index(wire)], !value);
      }
      for (std::size_t lane = 0; lane < count; ++lane) {
        gates[kept] = gates[start + lane];
        kept += fitting >> lane & 1;
      }
    }
    gates.resize(kept);
  }

  /// With one failing test after another, for as long as that pays.
  void sieve(std::vector<std::size_t>& gates, const std::stop_token& stop) const {
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      for (Lanes left = failing[block]; left != 0; left &= left - 1) {
        const std::size_t before = gates.size();
        sieve(gates, blocks[block], left & -left, stop);
        if (gates.size() < lane_count || gates.size() > before - before / 8) {
          return;
        }
      }
    }
  }

  const Circuit& circuit;
  std::span<const Block> blocks;
  std::vector<std::vector<std::size_t>> readers;  // By wire.
  std::vector<std::size_t> wrong_wires;           // By block.
  std::vector<Lanes> failing;
};

class Trial {
 public:
  Trial(const Evidence& evidence, const investigation::Options& options)
      : evidence_(evidence), options_(options), changes_(evidence.readers.size()) {}

  bool explains(const Gate& gate) {
    std::vector<Lanes> may_be_wrong;
    for (std::size_t block = 0; block < evidence_.blocks.size(); ++block) {
      const Lanes failing = evidence_.failing[block];
      const bool matters =
          failing != 0 || (options_.fault_model != "periodic" && !options_.trusts_passing);
      may_be_wrong.push_back((matters ? fitting_lanes(gate, block) : 0) &
                             (options_.trusts_passing ? failing : all_lanes));
      if ((failing & ~may_be_wrong.back()) != 0) {
        return false;
      }
    }
    return options_.fault_model == "periodic" || is_steady(gate, may_be_wrong);
  }

 private:
  /// The tests whose readings the wrong value gives. It gives up when a failing one is not.
  Lanes fitting_lanes(const Gate& suspect, std::size_t number) {
    const Block& block = evidence_.blocks[number];
    const Lanes failing = evidence_.failing[number];
    Lanes fitting = block.lanes;
    std::size_t mended = 0;
    const auto change = [&](WireId wire, Lanes lanes) {
      changes_[index(changed_.emplace_back(wire))] = lanes;
      const Lanes mismatch = evidence_.mismatch(number, index(wire));
      fitting &= ~(block.read[index(wire)].known() & (lanes ^ mismatch));
      mended += mismatch != 0 ? 1 : 0;
      for (const std::size_t reader : evidence_.readers[index(wire)]) {
        waiting_.push(reader);
      }
    };
    change(suspect.output, block.lanes);
    while (!waiting_.empty() && (failing & ~fitting) == 0) {
      const std::size_t place = waiting_.top();
      while (!waiting_.empty() && waiting_.top() == place) {
        waiting_.pop();
      }
      const Gate& gate = evidence_.circuit.gates[place];
      const Lanes value = gate_value(gate, LaneLogic(), [&](std::size_t pin) {
        return block.healthy[index(gate.inputs[pin])].high ^ changes_[index(gate.inputs[pin])];
      });
      if (const Lanes lanes = (value ^ block.healthy[index(gate.output)].high) & block.lanes;
          lanes != 0) {
        change(gate.output, lanes);
      }
    }
    waiting_ = {};
    for (const WireId wire : std::exchange(changed_, {})) {
      changes_[index(wire)] = 0;
    }
    return mended == evidence_.wrong_wires[number] ? fitting : 0;
  }

  /// Tests with the same inputs, or for a stuck gate the same right value, must agree on whether it
  /// is wrong. A stuck gate is wrong for just one of the two values.
  [[nodiscard]] bool is_steady(const Gate& gate, const std::vector<Lanes>& may_be_wrong) const {
    struct Group {
      bool must_be_wrong = false;
      bool may_be_wrong = true;
    };
    const bool is_stuck = options_.fault_model == "stuck-at";
    absl::flat_hash_map<std::vector<bool>, Group> groups;
    for (std::size_t number = 0; number < may_be_wrong.size(); ++number) {
      const Block& block = evidence_.blocks[number];
      for (Lanes lane = 1; (lane & block.lanes) != 0; lane <<= 1) {
        std::vector<bool> key;
        for (const WireId wire : is_stuck ? std::span(&gate.output, 1) : std::span(gate.inputs)) {
          key.push_back((block.healthy[index(wire)].high & lane) != 0);
        }
        Group& group = groups[key];
        group.must_be_wrong = group.must_be_wrong || (evidence_.failing[number] & lane) != 0;
        group.may_be_wrong = group.may_be_wrong && (may_be_wrong[number] & lane) != 0;
      }
    }
    std::size_t wrong_groups = 0;
    for (const auto& [key, group] : groups) {
      if (group.must_be_wrong && !group.may_be_wrong) {
        return false;
      }
      wrong_groups += group.must_be_wrong ? 1 : 0;
    }
    return !is_stuck || wrong_groups == 1;
  }

  const Evidence& evidence_;
  const investigation::Options& options_;
  std::vector<Lanes> changes_;  // By wire.
  std::vector<WireId> changed_;
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> waiting_;
};

}  // namespace

std::vector<std::size_t> find_single_faults(const Circuit& circuit, std::span<const Block> blocks,
                                            const investigation::Options& options) {
  constexpr std::size_t least_share = 200;
  const Evidence evidence(circuit, blocks);
  const std::vector<std::size_t> suspects = evidence.suspects();
  std::vector<std::size_t> found;
  std::mutex mutex;
  in_parallel(
      suspects.size(), least_share, options.threads, [&](std::size_t first, std::size_t step) {
        std::vector<std::size_t> own;
        for (std::size_t place = first; place < suspects.size(); place += step) {
          own.push_back(suspects[place]);
        }
        evidence.sieve(own, options.engine.stop);
        Trial trial(evidence, options);
        std::erase_if(own, [&](std::size_t gate) {
          return options.engine.stop.stop_requested() || !trial.explains(circuit.gates[gate]);
        });
        const std::lock_guard lock(mutex);
        found.insert(found.end(), own.begin(), own.end());
      });
  if (options.engine.stop.stop_requested()) {
    throw Interrupted();
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace culprit::circuit
