#include "abduction/ground/float_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace culprit::abduction {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Neighbouring floats have neighbouring ranks.
std::int64_t rank_of(double value) {
  const auto size = std::bit_cast<std::int64_t>(std::abs(value));
  return value < 0 ? -size : size;
}

double with_rank(std::int64_t rank) {
  const auto size = std::bit_cast<double>(std::abs(rank));
  return rank < 0 ? -size : size;
}

/// The least float that reaches `bound` when `weight` is added to it.
double least_reaching(double bound, double weight) {
  std::int64_t low = rank_of(-infinity);
  for (std::int64_t high = rank_of(infinity); low < high;) {
    const std::int64_t middle = std::midpoint(low, high);
    if (with_rank(middle) + weight >= bound) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return with_rank(low);
}

}  // namespace

Condition FloatSum::at_least(std::span<const Item> items, double bound, const Sum::Define& define) {
  return FloatSum(items, bound).build(define);
}

FloatSum::FloatSum(std::span<const Item> items, double bound)
    : items_(items), nodes_(items.size() + 1) {
  const double below = std::nextafter(bound, -infinity);
  nodes_.back() = {{below, {-infinity, below, Sum::never}},
                   {infinity, {bound, infinity, Sum::always}}};
}

const FloatSum::Node* FloatSum::find(std::size_t place, double partial) const {
  const auto found = nodes_[place].lower_bound(partial);
  return found != nodes_[place].end() && found->second.least <= partial ? &found->second : nullptr;
}

Condition FloatSum::build(const Sum::Define& define) {
  std::vector<double> path{0};  // The partial sum at each place.
  while (find(0, 0) == nullptr) {
    const std::size_t place = path.size() - 1;
    const auto [weight, condition] = items_[place];
    const Node* with = find(place + 1, path.back() + weight);
    const Node* without = condition == Sum::always ? with : find(place + 1, path.back());
    if (with == nullptr || without == nullptr) {
      path.push_back(with == nullptr ? path.back() + weight : path.back());
      continue;
    }
    Node node{least_reaching(with->least, weight), -least_reaching(-with->most, -weight),
              with->condition};
    if (condition != Sum::always) {
      node = {std::max(node.least, without->least), std::min(node.most, without->most),
              weight >= 0 ? Sum::either(without->condition, condition, with->condition, define)
                          : Sum::either(with->condition, -condition, without->condition, define)};
    }
    nodes_[place].emplace(node.most, node);
    path.pop_back();
  }
  return find(0, 0)->condition;
}

}  // namespace culprit::abduction
