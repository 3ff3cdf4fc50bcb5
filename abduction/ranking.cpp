#include "abduction/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

bool is_before(const Explanation& a, const Explanation& b) {
  return std::tie(a.cost, a.members, a.binding) < std::tie(b.cost, b.members, b.binding);
}

/// Keeps the abducibles that are in use, and numbers them in the standard order of terms.
void sort_abducibles(Answer& answer, prolog::Engine& engine) {
  std::vector<bool> is_used(answer.abducibles.size());
  for (const Explanation& explanation : answer.explanations) {
    for (const std::size_t member : explanation.members) {
      is_used[member] = true;
    }
    for (const std::vector<std::size_t>& choice : explanation.choices) {
      for (const std::size_t member : choice) {
        is_used[member] = true;
      }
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
  const auto renumber = [&](std::vector<std::size_t>& members) {
    for (std::size_t& member : members) {
      member = new_places[member];
    }
    std::ranges::sort(members);
  };
  for (Explanation& explanation : answer.explanations) {
    renumber(explanation.members);
    std::ranges::for_each(explanation.choices, renumber);
  }
}

}  // namespace

void rank(Answer& answer, const Selection& selection, prolog::Engine& engine) {
  sort_abducibles(answer, engine);
  std::vector<Explanation>& explanations = answer.explanations;
  if (selection.minimality == Minimality::None) {
    return;
  }
  std::stable_sort(explanations.begin(), explanations.end(), is_before);
  std::vector<std::size_t> fewest(std::max<std::size_t>(answer.bindings.size(), 1), SIZE_MAX);
  std::vector<Cost> least(fewest.size(), std::numeric_limits<Cost>::max());
  for (const Explanation& each : explanations) {
    fewest[each.binding] = std::min(fewest[each.binding], each.members.size());
    least[each.binding] = std::min(least[each.binding], each.cost);
  }
  std::erase_if(explanations, [&](const Explanation& each) {
    return (selection.minimality == Minimality::Cardinality &&
            each.members.size() > fewest[each.binding]) ||
           (selection.minimality == Minimality::LeastCost &&
            each.cost > least[each.binding] + cost_tolerance);
  });
  if (selection.limit != 0 && explanations.size() > selection.limit) {
    const Cost last = explanations[selection.limit - 1].cost;
    const auto is_dearer = [&](const Explanation& each) {
      return !selection.covers_ties || each.cost > last + cost_tolerance;
    };
    const auto end =
        std::find_if(explanations.begin() + static_cast<std::ptrdiff_t>(selection.limit),
                     explanations.end(), is_dearer);
    if (end != explanations.end()) {
      explanations.erase(end, explanations.end());
      answer.ending = std::max(answer.ending, Ending::Limited);
    }
  }
}

/// Ties of single members are no more than the abducibles. Larger ones grow as a power of their
/// size, so that a search that has not ended soon is unlikely to end.
std::size_t tie_allowance(std::size_t size, bool is_for_first, std::size_t clause_count) {
  constexpr std::size_t most = 2000;
  if (size <= 1) {
    return SIZE_MAX / 2;
  }
  const std::size_t when_small = static_cast<std::size_t>(5e9 / (std::pow(clause_count, 3) + 1));
  return std::min(most, std::max(when_small, is_for_first ? 2 * most / (size * size * size) : 0));
}

}  // namespace culprit::abduction
