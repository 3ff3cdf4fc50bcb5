/// What the report on a power network says beyond its diagnoses.
#pragma once

#include <cstdint>
#include <optional>

#include "apps/kinds/power/network.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::power {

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
    double bits;
  };

  std::vector<std::string> reported_dark;
  std::vector<report::Family> candidates;  ///< A choice of wires is a segment to patrol.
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

struct PowerDetails : report::Details {
  PowerDetails(const Network& own, std::span<const Call> own_calls)
      : network(own), calls(own_calls.begin(), own_calls.end()) {}

  [[nodiscard]] report::Words words(const report::DiagnosisReport& report) const override;
  void add_keys(const report::DiagnosisReport& report, report::Layout& layout) const override;
  [[nodiscard]] std::optional<report::Diagram> diagram(
      const report::DiagnosisReport& report) const override;

  const Network& network;
  std::vector<Call> calls;
  std::vector<Outage> outages;  ///< The largest first.
  std::vector<std::string> isolated;
  std::vector<Tie> ties;  ///< To be closed in this order, once those are isolated.
};

}  // namespace culprit::power
