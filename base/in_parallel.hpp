/// Shares a loop among threads.
#pragma once

#include <algorithm>
#include <future>
#include <vector>

namespace culprit {

/// Calls `work(first, step)` once on each thread, which then takes the items `first`,
/// `first + step` and so on. A thread is started only for `least_share` items or more.
template <typename Work>
void in_parallel(std::size_t count, std::size_t least_share, std::size_t threads,
                 const Work& work) {
  const std::size_t step =
      std::clamp<std::size_t>(count / least_share, 1, std::max<std::size_t>(threads, 1));
  std::vector<std::future<void>> others;
  others.reserve(step);
  for (std::size_t first = 1; first < step; ++first) {
    others.push_back(std::async(std::launch::async, [&work, first, step] { work(first, step); }));
  }
  work(0, step);
  for (std::future<void>& other : others) {
    other.get();
  }
}

}  // namespace culprit
