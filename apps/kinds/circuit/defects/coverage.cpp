#include "apps/kinds/circuit/defects/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace culprit::circuit::defects {

std::vector<Coverage> coverage_of(const TestLog& log, Modes& modes, Effort effort) {
  constexpr std::size_t most_unseen = 3;
  const Sites& sites = log.sites();
  const Board healthy(log, {});
  std::vector<Coverage> all(modes.names().size());
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
  for (const Trial& trial : try_sites(healthy, Wanted::All, effort)) {
    const Site site = trial.site();
    for (const Behaviour& behaviour :
         std::isinf(modes.log_odds(site)) ? std::vector<Behaviour>() : modes.ask(site)) {
      // No site feeds an earlier one.
      const auto wire = static_cast<Site>(random() % std::clamp<Site>(site, 1, sites.wire_count()));
      if (behaviour.takes_any_wire && wire == site) {
        continue;
      }
      bool is_shown = false;
      for (std::size_t block = 0; block < log.block_count() && !is_shown; ++block) {
        is_shown = (trial.harms(block) &
                    inverted_tests(healthy, block, site, behaviour, healthy.values(block)[wire]))
                       .any();
      }
      Coverage& own = all[behaviour.mode];
      ++own.count;
      own.is_sample = own.is_sample || behaviour.takes_any_wire;
      own.shown_count += is_shown ? 1 : 0;
      if (!is_shown && own.some_unseen.size() < most_unseen) {
        own.some_unseen.push_back(sites.id(site) + " " +
                                  Defect{site, &behaviour, wire}.words(sites));
      }
    }
  }
  return all;
}

}  // namespace culprit::circuit::defects
