/// The order in which a solver decides variables: move to front (Ryan, 2004; Biere and Fröhlich,
/// 2015). Unlike a heap of scores, it costs nothing for a variable that is in no conflict.
#pragma once

#include <cstdint>
#include <vector>

namespace culprit::abduction {

/// Variable 0 is always last.
class VariableQueue {
 public:
  /// New variables go to the front.
  void make_room(std::size_t count) {
    for (auto variable = static_cast<std::uint32_t>(links_.size()); variable < count; ++variable) {
      links_.emplace_back();
      put_in_front(variable);
      first_open_ = variable;
    }
  }

  /// Requires a variable that has a value.
  void move_to_front(std::uint32_t variable) {
    if (variable != front_) {
      first_open_ = first_open_ == variable ? links_[variable].before : first_open_;
      unlink(variable);
      put_in_front(variable);
    }
  }

  void note_open(std::uint32_t variable) {
    if (rank_of(variable) > rank_of(first_open_)) {
      first_open_ = variable;
    }
  }

  /// The foremost that has no value, or 0 if all have one. It drops those on its way whose value
  /// is fixed for good.
  template <typename HasValue, typename IsFixed>
  std::uint32_t first_open(const HasValue& has_value, const IsFixed& is_fixed) {
    while (first_open_ != 0 && has_value(first_open_)) {
      if (first_open_ != front_ && is_fixed(first_open_)) {
        unlink(first_open_);
      }
      first_open_ = links_[first_open_].behind;
    }
    return first_open_;
  }

  /// Higher for those further to the front.
  [[nodiscard]] std::uint64_t rank_of(std::uint32_t variable) const {
    return links_[variable].rank;
  }

 private:
  struct Link {
    std::uint32_t before = 0;
    std::uint32_t behind = 0;
    std::uint64_t rank = 0;
  };

  void unlink(std::uint32_t variable) {
    const Link link = links_[variable];
    links_[link.before].behind = link.behind;
    links_[link.behind].before = link.before;
  }

  void put_in_front(std::uint32_t variable) {
    links_[variable] = {0, front_, rank_of(front_) + 1};
    links_[front_].before = variable;
    front_ = variable;
  }

  std::vector<Link> links_ = std::vector<Link>(1);
  std::uint32_t front_ = 0;
  std::uint32_t first_open_ = 0;  // All before it have a value.
};

}  // namespace culprit::abduction
