#include "apps/investigation/families.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace culprit::investigation {
namespace {

/// A union of products. Each product has a list of options for each place, the cheapest first.
using Product = std::vector<std::vector<Candidate>>;

/// A combination is its parent's with the next option at one place. Its children change only that
/// place or later ones, so each is reached once, and after all that are cheaper.
class Combinations {
 public:
  explicit Combinations(std::span<const Product> products) : products_(products) {
    for (std::size_t product = 0; product < products.size(); ++product) {
      if (std::ranges::none_of(products[product], &std::vector<Candidate>::empty)) {
        Cost cost = 0;
        for (const std::vector<Candidate>& options : products[product]) {
          cost += options.front().cost;
        }
        push(cost, {product, no_parent, 0});
      }
    }
  }

  Listing take(std::size_t count, const std::stop_token& stop) {
    Listing listing;
    const auto is_wanted = [&](Cost cost) {
      const std::vector<Candidate>& taken = listing.candidates;
      return taken.size() < count ||
             (cost == taken.back().cost &&
              taken.size() - count < most_tied_members / (taken.back().members.size() + 1));
    };
    for (std::size_t members = 0;
         !waiting_.empty() && is_wanted(waiting_.top().first) && members < most_members;) {
      if (members > most_members_after_stop && stop.stop_requested()) {
        listing.is_stopped = true;
        break;
      }
      const auto [cost, node] = waiting_.top();
      waiting_.pop();
      members += listing.candidates.emplace_back(expand(node, cost)).members.size();
    }
    listing.is_cut = !waiting_.empty();
    return listing;
  }

 private:
  static constexpr std::size_t most_tied_members = 10'000;
  static constexpr std::size_t most_members_after_stop = 100'000;
  static constexpr std::size_t no_parent = SIZE_MAX;
  struct Node {
    std::size_t product;
    std::size_t parent;
    std::size_t place;
  };

  void push(Cost cost, Node node) {
    waiting_.emplace(cost, nodes_.size());
    nodes_.push_back(node);
  }

  Candidate expand(std::size_t node, Cost cost) {
    const Node own = nodes_[node];
    const Product& product = products_[own.product];
    std::vector<std::size_t> picks(product.size());
    for (std::size_t above = node; nodes_[above].parent != no_parent;
         above = nodes_[above].parent) {
      ++picks[nodes_[above].place];
    }
    Candidate candidate{{}, cost};
    for (std::size_t place = 0; place < product.size(); ++place) {
      const std::vector<Candidate>& options = product[place];
      const Candidate& picked = options[picks[place]];
      candidate.members.insert(candidate.members.end(), picked.members.begin(),
                               picked.members.end());
      if (place >= own.place && picks[place] + 1 < options.size()) {
        push(cost - picked.cost + options[picks[place] + 1].cost, {own.product, node, place});
      }
    }
    return candidate;
  }

  using Entry = std::pair<Cost, std::size_t>;
  std::span<const Product> products_;
  std::vector<Node> nodes_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting_;
};

/// Writes a family as a product. All choices that have a single member make its first factor.
Product product_of(const Family& family, const Catalogue& catalogue) {
  Product product{{Candidate{}}};
  for (const Choice& choice : family) {
    if (choice.size() == 1) {
      product[0][0].members.push_back(choice[0]);
      product[0][0].cost += catalogue.cost(choice[0]);
      continue;
    }
    std::vector<Candidate>& options = product.emplace_back();
    for (const Component component : choice) {
      options.push_back({{component}, catalogue.cost(component)});
    }
    std::ranges::stable_sort(options, {}, &Candidate::cost);
  }
  return product;
}

/// Joins the two if all their choices but the given ones are the same.
bool try_merge(Family& kept, std::size_t grown, const Family& other, std::size_t differing) {
  for (std::size_t place = 0; place < other.size(); ++place) {
    const auto same = std::ranges::find(kept, other[place]);
    if (kept.size() != other.size() ||
        (place != differing && (same == kept.end() || &*same == &kept[grown]))) {
      return false;
    }
  }
  kept[grown].insert(kept[grown].end(), other[differing].begin(), other[differing].end());
  std::ranges::sort(kept[grown]);
  return true;
}

/// One pass of merging. A family is filed under the hash of all its choices but one, for each of
/// them, so that families which differ in one choice meet. `try_merge` rejects stale entries.
void merge_once(std::vector<Family>& families) {
  absl::flat_hash_map<std::uint64_t, std::pair<std::size_t, std::size_t>> by_rest;
  std::vector<Family> merged;
  std::vector<std::uint64_t> hashes;
  for (Family& family : families) {
    hashes.clear();
    std::uint64_t whole = 0;
    for (Choice& choice : family) {
      std::ranges::sort(choice);
      whole += hashes.emplace_back(absl::HashOf(choice));
    }
    bool is_merged = false;
    for (std::size_t place = 0; place < family.size() && !is_merged; ++place) {
      const auto found = by_rest.find(whole - hashes[place]);
      is_merged = found != by_rest.end() &&
                  try_merge(merged[found->second.first], found->second.second, family, place);
    }
    if (!is_merged) {
      for (std::size_t place = 0; place < family.size(); ++place) {
        by_rest[whole - hashes[place]] = {merged.size(), place};
      }
      merged.push_back(std::move(family));
    }
  }
  families = std::move(merged);
}

}  // namespace

Component Catalogue::add(std::string_view id, Cost cost) {
  const auto [found, is_new] = by_id_.try_emplace(std::string(id), static_cast<Component>(size()));
  if (is_new) {
    entries_.push_back({std::string(id), cost});
  }
  return found->second;
}

void keep_cheapest(Family& family, const Catalogue& catalogue) {
  for (Choice& choice : family) {
    const auto cost_of = [&](Component component) { return catalogue.cost(component); };
    const Cost least = cost_of(std::ranges::min(choice, {}, cost_of));
    choice.erase(std::remove_if(choice.begin(), choice.end(),
                                [&](Component each) { return cost_of(each) > least; }),
                 choice.end());
  }
}

Listing list_cheapest(std::span<const Findings> parts, const Catalogue& catalogue,
                      std::size_t limit, const std::stop_token& stop) {
  limit = limit == 0 ? SIZE_MAX : limit;
  Product whole;
  bool is_cut = false;
  for (const Findings& part : parts) {
    std::vector<Product> products;
    products.reserve(part.families.size());
    for (const Family& family : part.families) {
      products.push_back(product_of(family, catalogue));
    }
    Listing listing = Combinations(products).take(limit, stop);
    if (parts.size() == 1) {
      return listing;
    }
    is_cut = is_cut || listing.is_cut;
    whole.push_back(std::move(listing.candidates));
  }
  Listing listing = Combinations({&whole, 1}).take(limit, stop);
  listing.is_cut = listing.is_cut || (is_cut && !listing.candidates.empty());
  return listing;
}

void merge_families(std::vector<Family>& families) {
  for (std::size_t before = 0; before != families.size();) {
    before = families.size();
    merge_once(families);
  }
}

double log_weight(const Choice& choice, const Catalogue& catalogue) {
  const double first = abduction::cost_value(catalogue.cost(choice[0]));
  double odds = 1;
  for (const Component component : std::span(choice).subspan(1)) {
    odds += std::exp(first - abduction::cost_value(catalogue.cost(component)));
  }
  return std::log(odds) - first;
}

double log_weight(const Family& family, const Catalogue& catalogue) {
  double total = 0;
  for (const Choice& choice : family) {
    total += log_weight(choice, catalogue);
  }
  return total;
}

std::vector<double> shares_of(std::vector<double> log_weights) {
  const double largest = log_weights.empty() ? 0 : std::ranges::max(log_weights);
  double total = 0;
  for (double& weight : log_weights) {
    total += weight = std::exp(weight - largest);
  }
  for (double& weight : log_weights) {
    weight /= total;
  }
  return log_weights;
}

}  // namespace culprit::investigation
