/// Runs one job after another, inside a worker.
#pragma once

#include <sstream>

#include "apps/batch/settings.hpp"
#include "apps/batch/store.hpp"

namespace culprit::batch {

/// It keeps the last investigation, so that jobs which differ only in their observations share one
/// reading and grounding of the model.
class JobRunner {
 public:
  /// Enforces the job's limits, at worst by ending the process with the code for a stop. Gives
  /// nothing if this process has grown too large, so that a new one must take the job.
  std::optional<Outcome> run(const std::vector<std::string>& arguments);

 private:
  struct Kept {
    std::vector<std::string> arguments;  ///< But for the observations.
    Model model;
    Investigation investigation;
  };

  Outcome attempt(const Task& task, const std::vector<std::string>& arguments,
                  const std::stop_token& stop);
  Outcome diagnose(const Task& task, std::vector<std::string> arguments,
                   const std::stop_token& stop);
  Outcome plan(const Task& task, const std::stop_token& stop);
  Outcome abduce(const Task& task, const std::stop_token& stop);

  std::ostringstream messages_;
  std::optional<Kept> kept_;
  bool has_worked_ = false;
};

}  // namespace culprit::batch
