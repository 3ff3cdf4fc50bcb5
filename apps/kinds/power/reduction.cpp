#include "apps/kinds/power/reduction.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "apps/kinds/power/segments.hpp"

namespace culprit::power {
namespace {

std::vector<std::size_t> closed_wires(const Network& network) {
  std::vector<std::size_t> closed;
  for (std::size_t wire = 0; wire < network.wires.size(); ++wire) {
    if (!network.wires[wire].is_open) {
      closed.push_back(wire);
    }
  }
  return closed;
}

class Reducer {
 public:
  Reducer(const Network& network, std::span<const Call> calls)
      : network_(network),
        calls_(calls),
        count_(network.nodes.size()),
        closed_(closed_wires(network)),
        is_lit_(count_),
        is_dark_(count_) {}

  Reduction run() {
    mark_sure_nodes();
    merge_nodes();
    mark_fed_nodes();
    std::vector<bool> is_kept = result_.is_fed;
    for (const Call& call : calls_) {
      is_kept[result_.stand_in[call.node]] = true;
    }
    for (const std::size_t plant : result_.plants) {
      is_kept[result_.stand_in[network_.plants[plant].node]] = true;
    }
    std::vector<Segment> single;
    for (const std::size_t wire : closed_) {
      const auto [from, to] = network_.wires[wire].ends;
      if (result_.stand_in[from] != result_.stand_in[to]) {
        single.push_back({{result_.stand_in[from], result_.stand_in[to]}, {wire}});
      }
    }
    result_.segments = join_segments(std::move(single), is_kept);
    find_regions();
    return std::move(result_);
  }

 private:
  template <typename Test>
  [[nodiscard]] std::vector<graph::Edge> edges_where(const Test& test) const {
    std::vector<graph::Edge> edges;
    for (const std::size_t wire : closed_) {
      if (const graph::Edge ends = network_.wires[wire].ends; test(ends.from, ends.to)) {
        edges.push_back(ends);
      }
    }
    return edges;
  }

  /// A node through which all power for a lit one must come is lit too.
  void mark_sure_nodes() {
    const std::vector<std::size_t> gateway = supply_gateways(network_);
    for (const Call& call : calls_) {
      is_dark_[call.node] = is_dark_[call.node] || (call.doubt == 0 && !call.has_power);
      for (std::size_t node = call.node;
           call.doubt == 0 && call.has_power && node < count_ && !is_lit_[node];
           node = gateway[node]) {
        is_lit_[node] = true;
      }
    }
  }

  /// Merges neighbours that are both sure to be lit, or both dark. An area beside a lit node counts
  /// as lit if nobody in it reports darkness, since no minimal diagnosis would cut it off.
  void merge_nodes() {
    const std::vector<std::size_t> area = graph::components(
        count_,
        edges_where([&](std::size_t a, std::size_t b) { return !is_lit_[a] && !is_lit_[b]; }));
    std::vector<bool> is_quiet(count_);
    for (const auto [a, b] : edges_where(
             [&](std::size_t one, std::size_t other) { return is_lit_[one] != is_lit_[other]; })) {
      is_quiet[area[is_lit_[a] ? b : a]] = true;
    }
    for (const Call& call : calls_) {
      is_quiet[area[call.node]] = is_quiet[area[call.node]] && call.has_power;
    }
    for (std::size_t node = 0; node < count_; ++node) {
      is_lit_[node] = is_lit_[node] || is_quiet[area[node]];
    }
    result_.stand_in = graph::components(count_, edges_where([&](std::size_t a, std::size_t b) {
                                           return is_lit_[a] == is_lit_[b] &&
                                                  (is_lit_[a] || (is_dark_[a] && is_dark_[b]));
                                         }));
  }

  /// A lit node with a plant needs no other supply. That does not hold for a backup or a plant that
  /// has one, as a fault there may be what brings power elsewhere.
  void mark_fed_nodes() {
    std::vector<bool> is_coupled(network_.plants.size());
    for (std::size_t plant = 0; plant < is_coupled.size(); ++plant) {
      if (const std::optional<std::size_t> main = network_.plants[plant].backup_for) {
        is_coupled[plant] = is_coupled[*main] = true;
      }
    }
    std::vector<bool>& is_fed = result_.is_fed;
    is_fed.resize(count_);
    for (std::size_t plant = 0; plant < is_coupled.size(); ++plant) {
      if (const std::size_t node = network_.plants[plant].node;
          is_lit_[node] && !is_coupled[plant]) {
        is_fed[result_.stand_in[node]] = true;
      } else {
        result_.plants.push_back(plant);
      }
    }
    for (std::size_t node = 0; node < count_; ++node) {
      is_fed[node] = is_fed[result_.stand_in[node]];
    }
  }

  /// The vertices are the nodes and then the plants.
  void find_regions() {
    const std::vector<bool>& is_fed = result_.is_fed;
    std::vector<graph::Edge> links =
        edges_where([&](std::size_t a, std::size_t b) { return !is_fed[a] && !is_fed[b]; });
    for (const std::size_t plant : result_.plants) {
      if (const std::size_t node = network_.plants[plant].node; !is_fed[node]) {
        links.push_back({count_ + plant, node});
      }
      if (const std::optional<std::size_t> main = network_.plants[plant].backup_for) {
        links.push_back({count_ + plant, count_ + *main});
      }
    }
    const std::vector<std::size_t> part = graph::components(count_ + network_.plants.size(), links);
    std::map<std::size_t, Region> regions;
    for (std::size_t place = 0; place < calls_.size(); ++place) {
      if (!is_fed[calls_[place].node] || !calls_[place].has_power) {
        regions[part[calls_[place].node]].calls.push_back(place);
      }
    }
    const auto add = [&](std::size_t vertex, std::vector<std::size_t> Region::*list,
                         std::size_t item) {
      if (const auto region = regions.find(part[vertex]); region != regions.end()) {
        (region->second.*list).push_back(item);
      }
    };
    for (std::size_t node = 0; node < count_; ++node) {
      add(node, &Region::nodes, node);
    }
    for (const std::size_t wire : closed_) {
      if (const auto [from, to] = network_.wires[wire].ends; !is_fed[from] || !is_fed[to]) {
        add(is_fed[from] ? to : from, &Region::wires, wire);
      }
    }
    for (const std::size_t plant : result_.plants) {
      add(count_ + plant, &Region::plants, plant);
    }
    for (auto& [first, region] : regions) {
      result_.regions.push_back(std::move(region));
    }
  }

  const Network& network_;
  std::span<const Call> calls_;
  std::size_t count_;
  std::vector<std::size_t> closed_;
  std::vector<bool> is_lit_;
  std::vector<bool> is_dark_;
  Reduction result_;
};

std::vector<std::size_t> all_places(std::size_t count) {
  std::vector<std::size_t> places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

}  // namespace

std::vector<std::size_t> supply_gateways(const Network& network) {
  const std::size_t root = network.nodes.size();
  std::vector<graph::Edge> edges;
  for (const std::size_t wire : closed_wires(network)) {
    edges.push_back(network.wires[wire].ends);
  }
  for (const Plant& plant : network.plants) {
    edges.push_back({root, plant.node});
  }
  return graph::gateways(root + 1, edges, root);
}

Reduction reduce(const Network& network, std::span<const Call> calls) {
  return Reducer(network, calls).run();
}

Reduction leave_whole(const Network& network, std::span<const Call> calls) {
  const std::vector<std::size_t> nodes = all_places(network.nodes.size());
  const std::vector<std::size_t> plants = all_places(network.plants.size());
  Reduction whole{nodes,
                  std::vector<bool>(nodes.size()),
                  {},
                  plants,
                  {{all_places(calls.size()), nodes, closed_wires(network), plants}}};
  for (const std::size_t wire : whole.regions[0].wires) {
    whole.segments.push_back({network.wires[wire].ends, {wire}});
  }
  return whole;
}

}  // namespace culprit::power
