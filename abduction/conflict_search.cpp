#include "abduction/conflict_search.hpp"

#include <algorithm>

#include "abduction/hitting_sets.hpp"
#include "abduction/ranking.hpp"

namespace culprit::abduction {
namespace {

class ConflictSearch {
 public:
  ConflictSearch(std::vector<std::optional<Cost>> costs, const Selection& selection)
      : costs_(std::move(costs)), selection_(selection) {}

  void run(const ConflictFinder& find_conflict, prolog::Machine& machine, Answer& answer) {
    std::vector<Cost> weights;
    for (const std::optional<Cost> cost : costs_) {
      const bool counts = selection_.minimality == Minimality::Cardinality;
      weights.push_back(counts ? 1 : std::max<Cost>(cost.value_or(1), 1));
      overweight_ += counts ? 0 : weights.back() - cost.value_or(1);
    }
    HittingSets sets(std::move(weights));
    for (HittingSets::State state{}; (state = sets.advance()) != HittingSets::State::Exhausted;) {
      if (machine.stop_requested()) {
        throw Interrupted();
      }
      // A tie is over once the bound has risen past it.
      if (is_enough(answer.explanations, sets.bound(),
                    selection_.covers_ties ? cost_tolerance + 1 : 0)) {
        return;
      }
      if (selection_.limit != 0 && answer.explanations.size() > selection_.limit + most_tied &&
          is_enough(answer.explanations, sets.bound(), 0)) {
        answer.is_tie_cut = true;
        answer.ending = Ending::Limited;
        return;
      }
      if (state == HittingSets::State::Candidate) {
        try_candidate(sets, find_conflict, answer);
      }
    }
  }

 private:
  static constexpr std::size_t most_tied = 500;

  void try_candidate(HittingSets& sets, const ConflictFinder& find_conflict, Answer& answer) {
    Explanation candidate{{sets.candidate().begin(), sets.candidate().end()}};
    if (const auto conflict = find_conflict(candidate.members)) {
      std::vector<HittingSets::Element> possible;
      for (const std::size_t place : *conflict) {
        if (costs_[place]) {
          possible.push_back(static_cast<HittingSets::Element>(place));
        }
      }
      sets.add_conflict(std::move(possible));
      return;
    }
    for (const std::size_t member : candidate.members) {
      candidate.cost += costs_[member].value_or(0);
    }
    answer.explanations.push_back(std::move(candidate));
    sets.accept();
  }

  /// Can no candidate of this weight or more change the list? One past the limit shows it cut.
  /// Those in the list must be cheaper by `margin`.
  [[nodiscard]] bool is_enough(const std::vector<Explanation>& found, Cost weight,
                               Cost margin) const {
    if (found.empty()) {
      return false;
    }
    if (selection_.minimality == Minimality::Cardinality) {
      return static_cast<std::size_t>(weight) > found.front().members.size();
    }
    if (selection_.minimality == Minimality::LeastCost &&
        weight - overweight_ > found.front().cost + cost_tolerance) {
      return true;
    }
    const auto is_settled = [&](const Explanation& each) {
      return each.cost + margin <= weight - overweight_;
    };
    return selection_.limit != 0 && found.size() > selection_.limit &&
           static_cast<std::size_t>(std::ranges::count_if(found, is_settled)) >= selection_.limit;
  }

  std::vector<std::optional<Cost>> costs_;
  Selection selection_;
  Cost overweight_ = 0;  ///< The most by which a set can weigh more than it costs.
};

}  // namespace

Answer explain_by_conflicts(Theory& theory, std::span<const Term> abducibles,
                            const Selection& selection, const ConflictFinder& find_conflict) {
  Answer answer;
  std::vector<std::optional<Cost>> costs;
  for (const Term abducible : abducibles) {
    answer.abducibles.emplace_back(abducible, theory.engine().heap());
    costs.push_back(theory.cost_of(abducible));
  }
  try {
    ConflictSearch(std::move(costs), selection)
        .run(find_conflict, theory.engine().machine(), answer);
  } catch (const Interrupted&) {
    answer.ending = Ending::Stopped;
  }
  rank(answer, selection, theory.engine());
  return answer;
}

}  // namespace culprit::abduction
