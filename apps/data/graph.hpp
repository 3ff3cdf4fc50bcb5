/// The structure of graphs whose vertices are numbered from 0. Boost.Graph stays behind this
/// header.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace culprit::graph {

inline constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

struct Edge {
  std::size_t from;
  std::size_t to;
};

struct Order {
  std::vector<std::size_t> vertices;
  /// If this is not empty there is no order. Each of these leads to the next, and the last to the
  /// first.
  std::vector<std::size_t> cycle;
};

/// Vertices that are in order already stay in it.
Order topological_order(std::size_t count, std::span<const Edge> edges);
/// A number for each vertex, which those on a common cycle share.
std::vector<std::size_t> strong_components(std::size_t count, std::span<const Edge> edges);

/// The starts and then what they reach, the nearest first, until there are `most`.
std::vector<std::size_t> spread_from(std::span<const std::size_t> starts,
                                     std::span<const std::vector<std::size_t>> neighbours,
                                     std::size_t most);

// For these two, edges go both ways.

/// For each vertex, the first one that it is connected with.
std::vector<std::size_t> components(std::size_t count, std::span<const Edge> edges);
/// For each vertex, the nearest other one that is on all its paths from the root: its immediate
/// dominator. That of the root is itself, and one with no path has `none`.
std::vector<std::size_t> gateways(std::size_t count, std::span<const Edge> edges, std::size_t root);

}  // namespace culprit::graph
