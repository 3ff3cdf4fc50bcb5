#include "apps/kinds/power/darkness.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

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

  [[nodiscard]] std::vector<bool> powered(std::span<const investigation::Component> members,
                                          const investigation::Catalogue& catalogue) const {
    Faults faults(model_);
    for (const investigation::Component member : members) {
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

struct Sample {
  std::vector<investigation::Candidate> candidates;
  std::vector<double> weights;
  bool is_whole;
};

/// The place at which the running `totals` pass `fraction`, which is left as the
/// fraction of that share.
std::size_t pick(std::span<const double> totals, double& fraction) {
  const auto place = static_cast<std::size_t>(
      std::upper_bound(totals.begin(), totals.end() - 1, fraction) - totals.begin());
  const double before = place == 0 ? 0 : totals[place - 1];
  fraction = (fraction - before) / (totals[place] - before);
  return place;
}

std::vector<double> running_shares(std::vector<double> log_weights) {
  std::vector<double> shares = investigation::shares_of(std::move(log_weights));
  std::partial_sum(shares.begin(), shares.end(), shares.begin());
  return shares;
}

/// Candidates at even steps of probability. The ends of the segments come too, with no weight, as
/// they leave the least and the most dark.
Sample spread_over(const investigation::Findings& part, const investigation::Catalogue& catalogue,
                   std::size_t count) {
  Sample sample{{}, std::vector(count, 1 / static_cast<double>(count)), false};
  std::vector<double> logs(part.families.size());
  std::ranges::transform(part.families, logs.begin(),
                         [&](const auto& family) { return log_weight(family, catalogue); });
  const std::vector<double> families = running_shares(logs);
  for (std::size_t number = 0; number < count; ++number) {
    double fraction = (static_cast<double>(number) + 0.5) / static_cast<double>(count);
    investigation::Candidate& candidate = sample.candidates.emplace_back();
    for (const investigation::Choice& choice : part.families[pick(families, fraction)]) {
      logs.resize(choice.size());
      std::ranges::transform(choice, logs.begin(), [&](auto each) {
        return -abduction::cost_value(catalogue.cost(each));
      });
      candidate.members.push_back(choice[pick(running_shares(logs), fraction)]);
    }
  }
  for (const investigation::Family& family :
       std::span(part.families).first(std::min(count, families.size()))) {
    for (const bool is_first : {true, false}) {
      investigation::Candidate& end = sample.candidates.emplace_back();
      for (const investigation::Choice& choice : family) {
        end.members.push_back(is_first ? choice.front() : choice.back());
      }
    }
  }
  sample.weights.resize(sample.candidates.size());
  return sample;
}

/// All candidates, if a fixed effort allows.
Sample sample_of(const investigation::Findings& part, const investigation::Catalogue& catalogue,
                 std::size_t node_count) {
  constexpr std::size_t effort = 2'000'000;
  const std::size_t count = std::clamp<std::size_t>(effort / (node_count + 1), 20, 2000);
  investigation::Listing listing = list_cheapest({&part, 1}, catalogue, count);
  if (listing.is_cut) {
    return spread_over(part, catalogue, count);
  }
  std::vector<double> logs(listing.candidates.size());
  std::ranges::transform(listing.candidates, logs.begin(),
                         [](const auto& each) { return -abduction::cost_value(each.cost); });
  return {std::move(listing.candidates), investigation::shares_of(std::move(logs)), true};
}

}  // namespace

void weigh_darkness(const Network& network, const Reduction& reduction, const Region& region,
                    const investigation::Findings& part, const investigation::Catalogue& catalogue,
                    report::Outage& outage) {
  const RegionModel model(network, reduction, region);
  const auto [candidates, weights, is_whole] = sample_of(part, catalogue, region.nodes.size());
  outage.is_sampled = !is_whole;
  const std::vector<bool> healthy = model.powered({}, catalogue);
  std::vector<double> chances(region.nodes.size());
  for (std::size_t number = 0; number < weights.size(); ++number) {
    const std::vector<bool> powered = model.powered(candidates[number].members, catalogue);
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

}  // namespace culprit::power
