/// Looks for the sets of defects that reproduce every reading.
#pragma once

#include "apps/kinds/circuit/defects/fitting.hpp"

namespace culprit::circuit::defects {

/// A set of defects, with all that could take the place of each while the others stay.
struct Explanation {
  /// For each defect. The first of each list is the defect itself.
  std::vector<std::vector<Completion>> choices;
  /// Of all its combinations, as if the choices were independent.
  double log_weight = 0;
};

struct Findings {
  std::vector<Explanation> explanations;  ///< The likeliest first.
  /// The wrong readings that no set of up to `most_defects` was found to explain. The explanations
  /// pass over them.
  std::int64_t unexplained_count = 0;
  bool is_stopped = false;
  bool has_met_feedback = false;
};

inline constexpr std::size_t most_defects = 16;

/// Every single defect is tried. Larger sets come from a local search, which may miss some. It is
/// bounded by a count of steps, so the findings are the same on any machine and number of threads.
/// Requires a log that the healthy circuit does not reproduce.
Findings find_explanations(const TestLog& log, Modes& modes, Effort effort);

}  // namespace culprit::circuit::defects
