#include "abduction/hitting_sets.hpp"

#include <algorithm>
#include <limits>

namespace culprit::abduction {

HittingSets::HittingSets(std::vector<Cost> weights)
    : weights_(std::move(weights)), marks_(weights_.size()), unspent_(weights_) {
  open_.push({0, 0});
}

void HittingSets::add_conflict(std::vector<Element> conflict) {
  std::stable_sort(conflict.begin(), conflict.end(),
                   [&](Element a, Element b) { return weights_[a] < weights_[b]; });
  const auto place =
      std::partition_point(conflicts_.begin(), conflicts_.end(),
                           [&](const auto& other) { return other.size() <= conflict.size(); });
  conflicts_.insert(place, std::move(conflict));
}

void HittingSets::accept() {
  accepted_.push_back(taken_);
  open_.pop();
}

void HittingSets::mark_path(std::uint32_t node, bool is_on) {
  for (; node != 0; node = nodes_[node].parent) {
    marks_[nodes_[node].element] = is_on ? nodes_[node].mark : Mark::Free;
    if (is_on && nodes_[node].mark == Mark::Taken) {
      taken_.push_back(nodes_[node].element);
    }
  }
}

bool HittingSets::holds_accepted() const {
  return std::any_of(accepted_.begin(), accepted_.end(), [&](const std::vector<Element>& set) {
    return std::all_of(set.begin(), set.end(),
                       [&](Element element) { return marks_[element] == Mark::Taken; });
  });
}

/// Each conflict that is not hit claims the least weight that is left among its elements, from
/// all of them. No weight is claimed twice, so the sum is a lower bound.
HittingSets::Assessment HittingSets::assess() {
  Assessment assessment{.is_hopeless = holds_accepted()};
  for (const Element element : taken_) {
    assessment.estimate += weights_[element];
  }
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  std::vector<Element> spent;
  for (const std::vector<Element>& conflict : conflicts_) {
    if (assessment.is_hopeless ||
        std::any_of(conflict.begin(), conflict.end(),
                    [&](Element element) { return marks_[element] == Mark::Taken; })) {
      continue;
    }
    std::size_t free_count = 0;
    Cost claim = std::numeric_limits<Cost>::max();
    for (const Element element : conflict) {
      if (marks_[element] == Mark::Free) {
        ++free_count;
        claim = std::min(claim, unspent_[element]);
      }
    }
    assessment.is_hopeless = free_count == 0;
    assessment.unhit = free_count < fewest ? &conflict : assessment.unhit;
    fewest = std::min(fewest, free_count);
    if (free_count > 0 && claim > 0) {
      assessment.estimate += claim;
      spent.insert(spent.end(), conflict.begin(), conflict.end());
      for (const Element element : conflict) {
        unspent_[element] -= marks_[element] == Mark::Free ? claim : 0;
      }
    }
  }
  for (const Element element : spent) {
    unspent_[element] = weights_[element];
  }
  return assessment;
}

HittingSets::State HittingSets::advance() {
  constexpr int nodes_at_a_time = 1000;
  for (int done = 0; done < nodes_at_a_time && !open_.empty(); ++done) {
    const Entry entry = open_.top();
    bound_ = entry.estimate;
    taken_.clear();
    mark_path(entry.node, true);
    const auto [is_hopeless, estimate, unhit] = assess();
    const bool is_candidate = !is_hopeless && estimate <= entry.estimate && unhit == nullptr;
    if (!is_candidate) {
      open_.pop();
    }
    if (!is_hopeless && estimate > entry.estimate) {
      open_.push({estimate, entry.node});
    } else if (!is_hopeless && !is_candidate) {
      const Element lightest = *std::find_if(unhit->begin(), unhit->end(), [&](Element element) {
        return marks_[element] == Mark::Free;
      });
      for (const Mark mark : {Mark::RuledOut, Mark::Taken}) {
        open_.push({entry.estimate, static_cast<std::uint32_t>(nodes_.size())});
        nodes_.push_back({entry.node, lightest, mark});
      }
    }
    mark_path(entry.node, false);
    if (is_candidate) {
      return State::Candidate;
    }
  }
  return open_.empty() ? State::Exhausted : State::Searching;
}

}  // namespace culprit::abduction
