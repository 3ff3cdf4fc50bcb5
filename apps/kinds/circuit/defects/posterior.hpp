/// The probabilities that follow from the explanations found.
#pragma once

#include "apps/kinds/circuit/defects/search.hpp"

namespace culprit::circuit::defects {

/// A gate, an input or a scan cell.
struct Suspicion {
  std::string id;
  double probability;
  const Completion* likeliest;  ///< In the findings.
};

/// One combination of an explanation.
struct Hypothesis {
  std::vector<const Completion*> parts;
  double probability;

  [[nodiscard]] std::vector<Defect> defects() const;
  /// Sorted.
  [[nodiscard]] std::vector<std::string> ids(const Sites& sites) const;
};

/// The likeliest first, down to one in a billion. None is certain, as not every set was tried.
std::vector<Suspicion> suspicions_in(const Findings& findings, const Sites& sites);
/// The likeliest first. No two have the same ids.
std::vector<Hypothesis> likeliest_hypotheses(const Findings& findings, const Sites& sites,
                                             std::size_t most);

}  // namespace culprit::circuit::defects
