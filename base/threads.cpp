#include "base/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>

namespace culprit {
namespace {

std::size_t cores_by_affinity() {
  std::array<cpu_set_t, 8> mask{};  // One set has room for only 1,024 cores.
  return sched_getaffinity(0, sizeof mask, mask.data()) == 0
             ? static_cast<std::size_t>(CPU_COUNT_S(sizeof mask, mask.data()))
             : std::thread::hardware_concurrency();
}

/// A group may use `quota` microseconds in each `period`. With no limit, version 2 of control
/// groups gives the quota as `max`, and version 1 as -1.
std::optional<std::size_t> quota_of_group(const std::filesystem::path& group, bool is_version_2) {
  long quota = 0;
  long period = 0;
  if (is_version_2) {
    std::ifstream(group / "cpu.max") >> quota >> period;
  } else if (std::ifstream(group / "cpu.cfs_quota_us") >> quota && quota > 0) {
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) {
    return std::nullopt;
  }
  return static_cast<std::size_t>((quota - 1) / period + 1);
}

}  // namespace

std::optional<std::size_t> cores_by_quota(const std::filesystem::path& root) {
  std::optional<std::size_t> least;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is `number:controllers:path`. That of version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) {
      continue;
    }
    // A container may see its own group at the top, under a path that it does not have.
    for (std::filesystem::path group = path;; group = group.parent_path()) {
      const std::optional<std::size_t> cores = quota_of_group(
          root / "sys/fs/cgroup" / controllers / group.relative_path(), controllers.empty());
      least = cores && (!least || *cores < *least) ? cores : least;
      if (!group.has_relative_path()) {
        break;
      }
    }
  }
  return least;
}

std::size_t usable_cores() {
  static const std::optional<std::size_t> quota = cores_by_quota("/");
  const std::size_t cores = std::max<std::size_t>(cores_by_affinity(), 1);
  return std::min(cores, quota.value_or(cores));
}

}  // namespace culprit
