#include "abduction/ground/sum.hpp"

#include <algorithm>

namespace culprit::abduction {

Sum::Sum(std::vector<Item> items, Define define)
    : items_(std::move(items)), define_(std::move(define)), nodes_(items_.size() + 1) {
  constexpr std::int64_t endless = std::int64_t{1} << 62;
  std::ranges::stable_sort(items_, std::greater(), &Item::weight);
  std::int64_t total = 0;
  for (std::size_t place = nodes_.size(); place-- > 0;) {
    total += place < items_.size() ? items_[place].weight : 0;
    nodes_[place] = {{0, {-endless, 0, always}}, {endless, {total + 1, endless, never}}};
  }
}

const Sum::Node* Sum::find(std::size_t place, std::int64_t bound) const {
  const Node& node = nodes_[place].lower_bound(bound)->second;
  return node.least <= bound ? &node : nullptr;
}

Condition Sum::either(Condition without, Condition item, Condition with, const Define& define) {
  if (without == with) {
    return with;
  }
  if (without == never) {
    return with == always ? item : define({item, with, 0});
  }
  return with == always ? define({without, 0, item, 0}) : define({without, 0, item, with, 0});
}

Condition Sum::at_least(std::int64_t bound) {
  std::vector<std::int64_t> path{bound};  // What is still to be reached, at each place.
  while (find(0, bound) == nullptr) {
    const std::size_t place = path.size() - 1;
    const auto [weight, condition] = items_[place];
    const Node* without = find(place + 1, path.back());
    const Node* with = find(place + 1, path.back() - weight);
    if (without == nullptr || with == nullptr) {
      path.push_back(path.back() - (without == nullptr ? 0 : weight));
      continue;
    }
    const Node node{std::max(without->least, with->least + weight),
                    std::min(without->most, with->most + weight),
                    either(without->condition, condition, with->condition, define_)};
    nodes_[place].emplace(node.most, node);
    path.pop_back();
  }
  return find(0, bound)->condition;
}

}  // namespace culprit::abduction
