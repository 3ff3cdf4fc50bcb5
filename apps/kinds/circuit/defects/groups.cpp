#include "apps/kinds/circuit/defects/groups.hpp"

#include <numeric>
#include <random>

#include "apps/kinds/circuit/defects/separation.hpp"

namespace culprit::circuit::defects {
namespace {

TestLog random_inputs(const Sites& sites) {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
  TestLog log(sites, {});
  for (Site input = 0; input < sites.input_count(); ++input) {
    const TestSet high = TestSet::at_random(random);
    log.set(0, input, {high, ~high});
  }
  return log;
}

/// Equivalent defects have the same, and others seldom.
std::size_t signature_of(const Completion& completion, const TestLog& log) {
  Defect defect = completion.likeliest.defect;
  defect.active.clear();
  std::size_t hash =
      absl::HashOf(defect.behaviour->is_intermittent, completion.needed, completion.resting);
  const Board board(log, {defect});
  for (const Site output : log.sites().outputs()) {
    hash = absl::HashOf(hash, board.values(0)[output].high);
  }
  return hash;
}

}  // namespace

std::vector<std::size_t> first_equivalents(std::span<const Suspicion> suspects, const Sites& sites,
                                           const std::stop_token& stop) {
  constexpr std::size_t most_compared = 100;
  constexpr std::size_t most_proofs = 150;
  constexpr double least_compared = 1e-4;
  std::vector<std::size_t> firsts(suspects.size());
  std::iota(firsts.begin(), firsts.end(), 0);
  const TestLog log = random_inputs(sites);
  std::vector<std::size_t> signatures;
  std::size_t proof_count = 0;
  for (std::size_t place = 0; place < std::min(suspects.size(), most_compared) &&
                              suspects[place].probability >= least_compared;
       ++place) {
    signatures.push_back(signature_of(*suspects[place].likeliest, log));
    for (std::size_t other = 0; other < place && firsts[place] == place; ++other) {
      if (firsts[other] == other && signatures[other] == signatures[place] &&
          ++proof_count <= most_proofs &&
          are_plainly_equivalent(sites, {suspects[other].likeliest->likeliest.defect},
                                 {suspects[place].likeliest->likeliest.defect}, stop)) {
        firsts[place] = other;
      }
    }
  }
  return firsts;
}

}  // namespace culprit::circuit::defects
