#include "abduction/ranking.hpp"

#include <algorithm>
#include <tuple>

#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

bool is_smaller(const Explanation& a, const Explanation& b) {
  return a.members.size() < b.members.size();
}

bool is_before(const Explanation& a, const Explanation& b) {
  return std::tie(a.cost, a.members) < std::tie(b.cost, b.members);
}

/// Keeps the abducibles that are in use, and numbers them in the standard order of terms.
void sort_abducibles(Answer& answer, prolog::Engine& engine) {
  std::vector<bool> is_used(answer.abducibles.size());
  for (const Explanation& explanation : answer.explanations) {
    for (const std::size_t member : explanation.members) {
      is_used[member] = true;
    }
  }
  const prolog::Checkpoint checkpoint(engine);
  std::vector<std::pair<Term, std::size_t>> used;
  for (std::size_t place = 0; place < is_used.size(); ++place) {
    if (is_used[place]) {
      used.emplace_back(answer.abducibles[place].restore(engine.heap()), place);
    }
  }
  std::sort(used.begin(), used.end(), [&](const auto& a, const auto& b) {
    return prolog::compare(a.first, b.first, engine.syntax().atoms) < 0;
  });

  std::vector<std::size_t> new_places(is_used.size());
  std::vector<StoredTerm> sorted;
  for (const auto& [term, place] : used) {
    new_places[place] = sorted.size();
    sorted.push_back(std::move(answer.abducibles[place]));
  }
  answer.abducibles = std::move(sorted);
  for (Explanation& explanation : answer.explanations) {
    for (std::size_t& member : explanation.members) {
      member = new_places[member];
    }
    std::sort(explanation.members.begin(), explanation.members.end());
  }
}

}  // namespace

void keep_subset_minimal(std::vector<Explanation>& explanations) {
  std::sort(explanations.begin(), explanations.end(), is_smaller);
  std::vector<Explanation> minimal;
  for (Explanation& explanation : explanations) {
    const std::vector<std::size_t>& members = explanation.members;
    if (std::none_of(minimal.begin(), minimal.end(), [&](const Explanation& other) {
          return std::includes(members.begin(), members.end(), other.members.begin(),
                               other.members.end());
        })) {
      minimal.push_back(std::move(explanation));
    }
  }
  explanations = std::move(minimal);
}

void rank(Answer& answer, const Selection& selection, prolog::Engine& engine) {
  sort_abducibles(answer, engine);
  std::vector<Explanation>& explanations = answer.explanations;
  if (explanations.empty()) {
    return;
  }
  std::sort(explanations.begin(), explanations.end(), is_before);
  const std::size_t fewest =
      std::min_element(explanations.begin(), explanations.end(), is_smaller)->members.size();
  const Cost least = explanations.front().cost;
  std::erase_if(explanations, [&](const Explanation& explanation) {
    return (selection.minimality == Minimality::Cardinality &&
            explanation.members.size() > fewest) ||
           (selection.minimality == Minimality::LeastCost &&
            explanation.cost > least + cost_tolerance);
  });
  if (selection.limit != 0 && explanations.size() > selection.limit) {
    explanations.resize(selection.limit);
    answer.ending = std::max(answer.ending, Ending::Limited);
  }
}

}  // namespace culprit::abduction
