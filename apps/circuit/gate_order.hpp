/// Orders gates so that each follows those that feed it. Boost.Graph stays behind this header.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace culprit::circuit {

struct Feed {
  std::size_t reader;
  std::size_t driver;
};

struct GateOrder {
  std::vector<std::size_t> gates;
  /// If this is not empty there is no order. Each of these feeds the next, and the last the first.
  std::vector<std::size_t> cycle;
};

/// Gates that are in order already stay in it.
GateOrder order_gates(std::size_t gate_count, std::span<const Feed> feeds);

}  // namespace culprit::circuit
