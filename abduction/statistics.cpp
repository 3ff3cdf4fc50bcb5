#include "abduction/statistics.hpp"

#include <algorithm>
#include <utility>

namespace culprit::abduction {

Statistics::Stage::Stage(Statistics* statistics, std::string_view name) : statistics_(statistics) {
  if (statistics != nullptr) {
    std::vector<Entry>& entries = statistics->entries_;
    const auto place =
        static_cast<std::size_t>(std::ranges::find(entries, name, &Entry::stage) - entries.begin());
    if (place == entries.size()) {
      entries.push_back({std::string(name)});
    }
    ++entries[place].count;
    outer_ = statistics->switch_to(place);
  }
}

Statistics::Stage::~Stage() {
  if (statistics_ != nullptr) {
    statistics_->switch_to(outer_);
  }
}

std::size_t Statistics::switch_to(std::size_t entry) {
  const Clock::time_point now = Clock::now();
  entries_[current_].seconds +=
      std::chrono::duration<double>(now - std::exchange(since_, now)).count();
  return std::exchange(current_, entry);
}

}  // namespace culprit::abduction
