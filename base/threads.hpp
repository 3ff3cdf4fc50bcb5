/// How many threads can work at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace culprit {

/// The cores on which this process may run, or fewer if its control group has a quota of processor
/// time, as in a container. At least 1.
std::size_t usable_cores();

/// The tightest quota of this process's control groups and of those above them, in cores, rounded
/// up. `root` is the folder that holds `proc/` and `sys/`.
std::optional<std::size_t> cores_by_quota(const std::filesystem::path& root);

}  // namespace culprit
