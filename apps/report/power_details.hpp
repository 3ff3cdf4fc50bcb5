/// What the report on a power network says beyond its diagnoses.
#pragma once

#include <cstdint>
#include <optional>

#include "apps/report/findings.hpp"

namespace culprit::report {

struct Load {
  std::int64_t customers = 0;
  std::size_t nodes = 0;

  void operator+=(Load more) { *this = {customers + more.customers, nodes + more.nodes}; }
  friend auto operator<=>(Load, Load) = default;
};

/// A diagnosis of the network takes one candidate from each outage. No node is in two.
struct Outage {
  struct Probe {
    std::string node;
    double chance_of_dark;
  };

  std::vector<std::string> reported_dark;
  std::vector<Family> candidates;  ///< A choice of wires is a segment to patrol.
  bool is_complete = false;
  bool is_sampled = false;  ///< What follows rests on some of the candidates only.
  Load least_dark;
  Load most_dark;
  std::optional<Probe> probe;  ///< The node whose status would tell most.
};

struct Tie {
  std::string wire;
  Load restored;
};

struct PowerDetails {
  std::size_t node_count = 0;
  std::size_t call_count = 0;
  bool has_customers = false;
  bool has_own_rules = false;   ///< The outages' sizes, probes and ties take no notice of them.
  std::vector<Outage> outages;  ///< The largest first.
  std::vector<std::string> isolated;
  std::vector<Tie> ties;  ///< To be closed in this order, once those are isolated.
};

}  // namespace culprit::report
