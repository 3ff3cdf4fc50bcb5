/// Which of the jobs this process takes, when a scheduler starts several.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace culprit::batch {

struct Share {
  std::size_t index = 0;  ///< From 0.
  std::size_t count = 1;

  [[nodiscard]] bool takes(std::size_t job) const { return job % count == index; }
};

/// From `K/N`, with K from 1 to N. Throws `InputError`.
Share parse_share(const std::string& text);
/// By the variables of a Slurm job array, and within that of `mpirun` or `srun`.
Share share_from_environment();

}  // namespace culprit::batch
