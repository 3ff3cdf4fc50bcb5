/// Runs the jobs that are not done yet, and sums up.
#pragma once

#include "apps/batch/share.hpp"
#include "apps/batch/workers.hpp"

namespace culprit::batch {

struct Progress {
  std::size_t total = 0;  ///< Of this share.
  std::size_t kept = 0;   ///< From an earlier run.
  std::size_t run = 0;
  bool is_interrupted = false;
};

Progress run_share(const Inputs& inputs, Share share, std::size_t workers, const Warn& warn,
                   const std::function<void(const Progress&)>& on_progress);

struct Totals {
  std::string verdict;
  std::size_t unanswered = 0;  ///< With an error, or stopped by a limit.
  std::size_t missing = 0;
  std::vector<std::string> first_missing{};
};

/// Writes the summary from the records of all shares.
Totals merge(const Inputs& inputs);

}  // namespace culprit::batch
