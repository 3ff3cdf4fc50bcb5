/// Where the time went.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace culprit::abduction {

class Statistics {
 public:
  struct Entry {
    std::string stage;
    double seconds = 0;
    std::size_t count = 0;
  };

  /// While it lives, time counts for its stage, and not for the one that it is inside. With null
  /// it does nothing.
  class Stage {
   public:
    Stage(Statistics* statistics, std::string_view name);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

   private:
    Statistics* statistics_;
    std::size_t outer_ = 0;
  };

  /// In order of first use. The first is for all that is in no stage.
  const std::vector<Entry>& entries() {
    switch_to(current_);
    return entries_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Gives the one that was running.
  std::size_t switch_to(std::size_t entry);

  std::vector<Entry> entries_{{"other", 0, 1}};
  std::size_t current_ = 0;
  Clock::time_point since_ = Clock::now();
};

}  // namespace culprit::abduction
