#include "apps/kinds/planning/list_scheduling.hpp"

#include <algorithm>
#include <queue>
#include <random>

namespace culprit::planning {
namespace {

/// How much of each resource is free, in the stretches between the times at which that changes.
class Profile {
 public:
  explicit Profile(const Plan& plan) : width_(plan.resources.size()) {
    for (const Resource& resource : plan.resources) {
      free_.push_back(resource.capacity);
    }
  }

  /// Gives the start.
  Time book(const Step& step, Time start) {
    if (step.duration == 0 || step.needs.empty()) {
      return start;
    }
    for (std::size_t stretch = stretch_at(start);
         stretch < times_.size() && times_[stretch] < start + step.duration; ++stretch) {
      if (std::ranges::any_of(step.needs,
                              [&](Need need) { return free(stretch, need) < need.amount; })) {
        start = times_[stretch + 1];
      }
    }
    const std::size_t first = split_at(start);
    for (std::size_t stretch = split_at(start + step.duration); stretch-- > first;) {
      for (const Need need : step.needs) {
        free(stretch, need) -= need.amount;
      }
    }
    return start;
  }

 private:
  std::int64_t& free(std::size_t stretch, Need need) {
    return free_[stretch * width_ + need.resource];
  }

  [[nodiscard]] std::size_t stretch_at(Time time) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(times_, time) - times_.begin()) - 1;
  }

  std::size_t split_at(Time time) {
    const std::size_t stretch = stretch_at(time);
    if (times_[stretch] == time) {
      return stretch;
    }
    times_.insert(times_.begin() + static_cast<std::ptrdiff_t>(stretch) + 1, time);
    free_.resize(free_.size() + width_);
    std::shift_right(free_.begin() + static_cast<std::ptrdiff_t>(stretch * width_), free_.end(),
                     static_cast<std::ptrdiff_t>(width_));
    return stretch + 1;
  }

  std::size_t width_;
  std::vector<Time> times_{0};
  std::vector<std::int64_t> free_;
};

}  // namespace

Schedule ListScheduler::place(const std::vector<Time>& keys, bool backwards) const {
  const auto& waits_for = backwards ? precedence_.behind : precedence_.before;
  const auto& releases = backwards ? precedence_.before : precedence_.behind;
  Schedule starts = backwards ? Schedule(keys.size()) : precedence_.earliest;
  std::vector<std::size_t> waiting(keys.size());
  using Entry = std::pair<Time, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> ready;
  for (std::size_t step = 0; step < keys.size(); ++step) {
    waiting[step] = waits_for[step].size();
    if (waiting[step] == 0) {
      ready.emplace(keys[step], step);
    }
  }
  for (Profile profile(plan_); !ready.empty();) {
    const std::size_t step = ready.top().second;
    ready.pop();
    starts[step] = profile.book(plan_.steps[step], starts[step]);
    for (const std::size_t next : releases[step]) {
      starts[next] = std::max(starts[next], starts[step] + plan_.steps[step].duration);
      if (--waiting[next] == 0) {
        ready.emplace(keys[next], next);
      }
    }
  }
  return starts;
}

Schedule ListScheduler::first() const {
  std::vector<Time> keys = precedence_.tail;
  std::ranges::transform(keys, keys.begin(), std::negate());
  return tightened(place(keys, false));
}

Schedule ListScheduler::latest(const Schedule& schedule) const {
  const Time end = makespan_of(plan_, schedule);
  const auto mirrored = [&](Schedule starts) {
    for (std::size_t step = 0; step < starts.size(); ++step) {
      starts[step] = end - starts[step] - plan_.steps[step].duration;
    }
    return starts;
  };
  return mirrored(place(mirrored(schedule), true));
}

Schedule ListScheduler::tightened(const Schedule& schedule) const {
  return place(latest(schedule), false);
}

Schedule ListScheduler::improved(Schedule schedule, std::size_t tries, Time good_enough,
                                 const std::stop_token& stop) const {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
  Time end = makespan_of(plan_, schedule);
  for (; tries > 0 && end > good_enough && !stop.stop_requested(); --tries) {
    std::vector<Time> keys = schedule;
    const std::uint64_t reach = 1 + static_cast<std::uint64_t>(end) / (1 + random() % 8);
    for (std::size_t moved = 1 + random() % 8; moved > 0; --moved) {
      keys[random() % keys.size()] +=
          static_cast<Time>(random() % (2 * reach)) - static_cast<Time>(reach);
    }
    if (Schedule other = tightened(place(keys, false)); makespan_of(plan_, other) <= end) {
      schedule = std::move(other);
      end = makespan_of(plan_, schedule);
    }
  }
  return schedule;
}

}  // namespace culprit::planning
