#include "apps/power/next_steps.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <cmath>

#include "apps/power/ties.hpp"

namespace culprit::power {
namespace {

/// A region as a network of its own, so that trying a candidate costs only its size. Its nodes are
/// the region's, and then one that stands for all that are fed.
class RegionModel {
 public:
  RegionModel(const Network& network, const Reduction& reduction, const Region& region) {
    const std::size_t supply = region.nodes.size();
    const auto own = [&](const std::vector<std::size_t>& list, std::size_t item) {
      return static_cast<std::size_t>(std::ranges::lower_bound(list, item) - list.begin());
    };
    const auto node = [&](std::size_t outer) {
      return reduction.is_fed[outer] ? supply : own(region.nodes, outer);
    };
    model_.nodes.resize(supply + 1);
    for (const std::size_t place : region.wires) {
      const Wire& wire = network.wires[place];
      wires_.emplace(wire.id, model_.wires.size());
      model_.wires.push_back({"", {node(wire.ends.from), node(wire.ends.to)}});
    }
    for (const std::size_t place : region.plants) {
      const Plant& plant = network.plants[place];
      plants_.emplace(plant.id, model_.plants.size());
      model_.plants.push_back(
          {"", node(plant.node),
           plant.backup_for ? std::optional(own(region.plants, *plant.backup_for)) : std::nullopt});
    }
    model_.plants.push_back({"", supply});
  }

  [[nodiscard]] std::vector<bool> powered(std::span<const diagnosis::Component> members,
                                          const diagnosis::Catalogue& catalogue) const {
    Faults faults(model_);
    for (const diagnosis::Component member : members) {
      if (const auto wire = wires_.find(catalogue.id(member)); wire != wires_.end()) {
        faults.wires[wire->second] = true;
      } else if (const auto plant = plants_.find(catalogue.id(member)); plant != plants_.end()) {
        faults.plants[plant->second] = true;
      }
    }
    return powered_nodes(model_, faults);
  }

 private:
  Network model_;
  absl::flat_hash_map<std::string_view, std::size_t> wires_;
  absl::flat_hash_map<std::string_view, std::size_t> plants_;
};

/// Tries the likeliest candidates, as many as a fixed effort allows.
void weigh_darkness(const Network& network, const Region& region, const RegionModel& model,
                    const diagnosis::Findings& part, const diagnosis::Catalogue& catalogue,
                    report::Outage& outage) {
  constexpr std::size_t effort = 2'000'000;
  const diagnosis::Listing listing = list_cheapest(
      {&part, 1}, catalogue, std::clamp<std::size_t>(effort / (region.nodes.size() + 1), 20, 2000));
  std::vector<double> weights;
  for (const diagnosis::Candidate& candidate : listing.candidates) {
    weights.push_back(-abduction::cost_value(candidate.cost));
  }
  weights = diagnosis::shares_of(std::move(weights));
  const std::vector<bool> healthy = model.powered({}, catalogue);
  std::vector<double> chances(region.nodes.size());
  for (std::size_t number = 0; number < weights.size(); ++number) {
    const std::vector<bool> powered = model.powered(listing.candidates[number].members, catalogue);
    report::Load dark;
    for (std::size_t node = 0; node < chances.size(); ++node) {
      chances[node] += powered[node] ? 0 : weights[number];
      if (healthy[node] && !powered[node]) {
        dark += {network.customers[region.nodes[node]], 1};
      }
    }
    outage.least_dark = number == 0 ? dark : std::min(outage.least_dark, dark);
    outage.most_dark = std::max(outage.most_dark, dark);
  }
  // Among nodes that tell as much, one with customers has somebody to ring.
  std::pair<double, bool> best{1e-6, true};
  for (std::size_t node = 0; node < chances.size(); ++node) {
    const std::pair worth(std::round(1e9 * std::min(chances[node], 1 - chances[node])) / 1e9,
                          network.customers[region.nodes[node]] > 0);
    if (worth > best) {
      best = worth;
      outage.probe = {network.nodes[region.nodes[node]], chances[node]};
    }
  }
}

}  // namespace

void find_next_steps(const Network& network, std::span<const Call> calls,
                     const Reduction& reduction, std::span<const diagnosis::Findings> parts,
                     const diagnosis::Catalogue& catalogue, report::PowerDetails& details) {
  constexpr double least_worth_isolating = 0.05;
  absl::flat_hash_set<std::string> suspects;
  for (std::size_t place = 0; place < parts.size(); ++place) {
    const diagnosis::Findings& part = parts[place];
    const Region& region = reduction.regions[place];
    if (part.families.empty() || part.families.front().empty()) {
      continue;
    }
    report::Outage& outage = details.outages.emplace_back();
    outage.candidates = ranked_families(part, catalogue);
    outage.is_complete = part.ending == abduction::Ending::Complete;
    for (const std::size_t call : region.calls) {
      if (!calls[call].has_power) {
        outage.reported_dark.push_back(network.nodes[calls[call].node]);
      }
    }
    weigh_darkness(network, region, RegionModel(network, reduction, region), part, catalogue,
                   outage);
    for (const report::Family& family : outage.candidates) {
      if (family.probability >= std::min(least_worth_isolating, outage.candidates[0].probability)) {
        for (const std::vector<std::string>& choice : family.choices) {
          suspects.insert(choice.begin(), choice.end());
        }
      }
    }
  }
  std::ranges::stable_sort(details.outages, std::greater(), &report::Outage::most_dark);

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
  details.has_customers =
      std::ranges::any_of(network.customers, [](std::int64_t count) { return count > 0; });
}

}  // namespace culprit::power
