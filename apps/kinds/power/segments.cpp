#include "apps/kinds/power/segments.hpp"

#include <algorithm>

namespace culprit::power {

std::vector<Segment> join_segments(std::vector<Segment> segments,
                                   const std::vector<bool>& is_kept) {
  std::vector<std::vector<std::size_t>> at_node(is_kept.size());
  std::vector<std::size_t> degree(is_kept.size());
  for (std::size_t place = 0; place < segments.size(); ++place) {
    for (const std::size_t node : {segments[place].ends.from, segments[place].ends.to}) {
      at_node[node].push_back(place);
      ++degree[node];
    }
  }
  std::vector<bool> is_taken(segments.size());
  // Takes a segment that is left at the node, and moves the node to its other end.
  const auto follow = [&](std::size_t& node) -> const Segment& {
    while (is_taken[at_node[node].back()]) {
      at_node[node].pop_back();
    }
    const std::size_t place = at_node[node].back();
    is_taken[place] = true;
    node = segments[place].ends.from + segments[place].ends.to - node;
    return segments[place];
  };
  for (std::size_t leaf = 0; leaf < degree.size(); ++leaf) {
    for (std::size_t node = leaf; !is_kept[node] && degree[node] == 1; --degree[node]) {
      degree[node] = 0;
      follow(node);
    }
  }

  const auto is_joint = [&](std::size_t node) { return !is_kept[node] && degree[node] == 2; };
  std::vector<Segment> joined;
  for (std::size_t place = 0; place < segments.size(); ++place) {
    const auto [from, to] = segments[place].ends;
    if (is_taken[place] || (is_joint(from) && is_joint(to))) {
      continue;
    }
    is_taken[place] = true;
    Segment row{is_joint(from) ? graph::Edge{to, from} : graph::Edge{from, to},
                segments[place].wires};
    while (is_joint(row.ends.to)) {
      const std::vector<std::size_t>& more = follow(row.ends.to).wires;
      row.wires.insert(row.wires.end(), more.begin(), more.end());
    }
    if (row.ends.from != row.ends.to) {
      joined.push_back(std::move(row));
    }
  }
  return joined;
}

}  // namespace culprit::power
