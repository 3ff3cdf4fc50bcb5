#include "base/threads.hpp"

#include <sched.h>

#include <catch2/catch.hpp>
#include <thread>

#include "tests/support/folder.hpp"

namespace culprit::test {
namespace {

TEST_CASE("the usable cores follow the affinity") {
  std::size_t cores = 0;
  std::thread([&] {
    cpu_set_t only{};
    CPU_SET(static_cast<std::size_t>(sched_getcpu()), &only);
    cores = sched_setaffinity(0, sizeof only, &only) == 0 ? usable_cores() : 0;
  }).join();
  CHECK(cores == 1);
}

TEST_CASE("the tightest quota counts, in both versions of control groups") {
  const Folder root;
  for (const char* folder : {"proc/self", "sys/fs/cgroup/a/b", "sys/fs/cgroup/cpu,cpuacct"}) {
    std::filesystem::create_directories(root.path(folder));
  }
  const auto cores = [&] { return cores_by_quota(root.path("")).value_or(0); };
  CHECK(cores() == 0);
  root.write("proc/self/cgroup", "0::/a/b\n");
  root.write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  CHECK(cores() == 0);
  root.write("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
  CHECK(cores() == 3);
  root.write("sys/fs/cgroup/a/b/cpu.max", "5000 100000\n");
  CHECK(cores() == 1);

  root.write("proc/self/cgroup", "5:cpuset:/a\n4:cpu,cpuacct:/docker/1f\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK(cores() == 0);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "400000\n");
  CHECK(cores() == 4);
}

}  // namespace
}  // namespace culprit::test
