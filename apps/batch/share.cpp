#include "apps/batch/share.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "apps/data/place.hpp"
#include "apps/data/values.hpp"

namespace culprit::batch {
namespace {

std::size_t number_or(std::string_view text, std::size_t otherwise) {
  const std::optional<std::int64_t> number = data::whole_number(text);
  return number ? static_cast<std::size_t>(*number) : otherwise;
}

std::size_t variable_or(const char* name, std::size_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? number_or(text, otherwise) : otherwise;
}

/// Slurm gives the number of tasks and the lowest and highest id, but not the ids between. Its
/// `SLURM_ARRAY_TASK_STEP` does not describe a list such as `1,3,5,7` or `1,2,5-7:2`, so the step
/// is worked out. Either every task is then a whole number of steps from the first, and each shard
/// is taken once, or some task is not, and that one refuses.
Share array_share() {
  const std::size_t count = variable_or("SLURM_ARRAY_TASK_COUNT", 1);
  const std::size_t first = variable_or("SLURM_ARRAY_TASK_MIN", 0);
  const std::size_t last = variable_or("SLURM_ARRAY_TASK_MAX", first + count - 1);
  const std::size_t own = variable_or("SLURM_ARRAY_TASK_ID", first);
  const std::size_t step = count > 1 ? std::max<std::size_t>((last - first) / (count - 1), 1) : 1;
  if (count == 0 || own < first || own > last || first + (count - 1) * step != last ||
      (own - first) % step != 0) {
    throw InputError(fmt::format(
        "the tasks of this job array are not evenly spaced, so task {} cannot tell which jobs are "
        "its own, and they are not run. Submit it again with --array=1-N, which keeps the jobs "
        "that are done, or give each task its --shard K/N.",
        own));
  }
  return {(own - first) / step, count};
}

}  // namespace

Share parse_share(const std::string& text) {
  const std::size_t slash = text.find('/');
  const std::size_t number = number_or(text.substr(0, slash), 0);
  const std::size_t count = slash == std::string::npos ? 0 : number_or(text.substr(slash + 1), 0);
  if (number == 0 || number > count) {
    throw InputError("--shard: expected K/N with K from 1 to N, found " + data::in_quotes(text) +
                     ".");
  }
  return {number - 1, count};
}

Share share_from_environment() {
  const Share array = array_share();
  for (const auto& [rank, size] :
       {std::pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        std::pair("PMI_RANK", "PMI_SIZE"), std::pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")}) {
    if (const Share inner{variable_or(rank, 0), variable_or(size, 0)}; inner.index < inner.count) {
      return {array.index * inner.count + inner.index, array.count * inner.count};
    }
  }
  return array;
}

}  // namespace culprit::batch
