/// Which patterns the inputs of each gate never have in the tests.
#include <fmt/core.h>
#include <gmpxx.h>

#include <set>

#include "apps/kinds/circuit/advice/advice.hpp"
#include "apps/kinds/circuit/healthy_run.hpp"

namespace culprit::circuit {
namespace {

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

std::vector<Unexercised> find_unexercised(const Circuit& circuit, std::span<const Test> tests) {
  constexpr std::size_t widest_listed = 6;
  const std::vector<Block> blocks = run_healthy(circuit, tests);
  std::vector<Unexercised> all;
  for (const Gate& gate : circuit.gates) {
    const std::set<std::string> seen = patterns_at(gate, blocks);
    const std::size_t width = gate.inputs.size();
    const mpz_class count = (mpz_class(1) << width) - seen.size();
    if (count == 0 || width == 0) {
      continue;
    }
    Unexercised& own = all.emplace_back(Unexercised{gate.id, count.get_str(), {}});
    for (std::size_t bits = 0; width <= widest_listed && bits < std::size_t{1} << width; ++bits) {
      if (std::string pattern = fmt::format("{:0{}b}", bits, width); !seen.contains(pattern)) {
        own.patterns.push_back(std::move(pattern));
      }
    }
  }
  return all;
}

}  // namespace culprit::circuit
