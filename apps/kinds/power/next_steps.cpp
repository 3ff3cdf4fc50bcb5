#include "apps/kinds/power/next_steps.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "apps/kinds/power/darkness.hpp"
#include "apps/kinds/power/ties.hpp"

namespace culprit::power {

void find_next_steps(const Survey& survey, std::span<const investigation::Findings> parts,
                     PowerDetails& details) {
  const Network& network = survey.network;
  const std::vector<Call>& calls = details.calls;
  constexpr double least_worth_isolating = 0.05;
  absl::flat_hash_set<std::string> suspects;
  for (std::size_t place = 0; place < parts.size(); ++place) {
    const investigation::Findings& part = parts[place];
    const Region& region = survey.reduction.regions[place];
    if (part.families.empty() || part.families.front().empty()) {
      continue;
    }
    Outage& outage = details.outages.emplace_back();
    outage.candidates = ranked_families(part, survey.catalogue);
    outage.is_complete = part.ending == abduction::Ending::Complete;
    for (const std::size_t call : region.calls) {
      if (!calls[call].has_power) {
        outage.reported_dark.push_back(network.nodes[calls[call].node]);
      }
    }
    weigh_darkness(survey, region, part, outage);
    for (const report::Family& family : outage.candidates) {
      if (family.probability >= std::min(least_worth_isolating, outage.candidates[0].probability)) {
        for (const std::vector<std::string>& choice : family.choices) {
          suspects.insert(choice.begin(), choice.end());
        }
      }
    }
  }
  std::ranges::stable_sort(details.outages, std::greater(), &Outage::most_dark);

  Faults isolated(network);
  const auto isolate = [&](const auto& components, std::vector<bool>& marks) {
    for (std::size_t place = 0; place < components.size(); ++place) {
      if (suspects.contains(components[place].id)) {
        marks[place] = true;
        details.isolated.push_back(components[place].id);
      }
    }
  };
  isolate(network.plants, isolated.plants);
  isolate(network.wires, isolated.wires);
  details.ties = choose_ties(network, isolated);
}

}  // namespace culprit::power
