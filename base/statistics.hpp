/// Where the time went, for `--stats`.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace culprit {

/// While one of these lives, it records the stages that its thread goes through.
class Statistics {
 public:
  struct Entry {
    std::string stage;
    double seconds = 0;
    std::size_t count = 0;
  };

  Statistics();
  Statistics(const Statistics&) = delete;
  Statistics& operator=(const Statistics&) = delete;
  ~Statistics();

  /// In order of first use. The first is for the time that is in no stage.
  const std::vector<Entry>& entries() {
    switch_to(current_);
    return entries_;
  }

 private:
  friend class Stage;
  using Clock = std::chrono::steady_clock;

  /// Gives the entry that was running.
  std::size_t switch_to(std::size_t entry);

  Statistics* outer_;
  std::vector<Entry> entries_{{"other", 0, 1}};
  std::size_t current_ = 0;
  Clock::time_point since_ = Clock::now();
};

/// While this lives, time counts for its name, and not for the stage that it is inside. It does
/// nothing on a thread that keeps no statistics.
class Stage {
 public:
  explicit Stage(std::string_view name);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

 private:
  Statistics* statistics_;
  std::size_t outer_ = 0;
};

}  // namespace culprit
