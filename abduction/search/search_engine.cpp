#include "abduction/search/search_engine.hpp"

#include <absl/cleanup/cleanup.h>
#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>

#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

/// Turns the stores that proofs end with into distinct explanations.
class Gatherer {
 public:
  Gatherer(Theory& theory, const Problem& problem, Answer& answer)
      : theory_(theory), problem_(problem), answer_(answer) {}

  void add(Term assumptions) {
    Explanation explanation;
    for (const Term atom : prolog::list_items(assumptions)) {
      if (theory_.is_minimised(atom, problem_)) {
        const std::size_t place = place_of(atom);
        const std::optional<Cost> cost = costs_[place];
        if (!cost) {
          return;
        }
        explanation.members.push_back(place);
        explanation.cost += *cost;
      }
    }
    std::sort(explanation.members.begin(), explanation.members.end());
    if (seen_.insert(explanation.members).second) {
      answer_.explanations.push_back(std::move(explanation));
    }
  }

 private:
  std::size_t place_of(Term atom) {
    StoredTerm stored(atom, theory_.engine().heap());
    if (!stored.is_ground()) {
      throw Unsupported(fmt::format("a proof ends with {} not fully bound",
                                    prolog::quoted_text(atom, theory_.engine().syntax())));
    }
    if (!places_.contains(stored)) {
      costs_.push_back(theory_.cost_of(atom));
      places_.emplace(stored, answer_.abducibles.size());
      answer_.abducibles.push_back(stored);
    }
    return places_.at(stored);
  }

  Theory& theory_;
  const Problem& problem_;
  Answer& answer_;
  absl::flat_hash_map<StoredTerm, std::size_t> places_;
  std::vector<std::optional<Cost>> costs_;
  absl::flat_hash_set<std::vector<std::size_t>> seen_;
};

}  // namespace

void explain_by_search(Theory& theory, const Problem& problem, Answer& answer) {
  answer.method = Method::Search;
  Engine& engine = theory.engine();
  const prolog::Checkpoint checkpoint(engine);
  std::vector<Term> observations;
  observations.reserve(problem.observations.size());
  for (const std::vector<Term>& facts : problem.observations) {
    observations.push_back(engine.heap().list(facts));
  }
  Gatherer gatherer(theory, problem, answer);
  theory.on_explanation = [&](Term assumptions) { gatherer.add(assumptions); };
  const absl::Cleanup forget = [&] { theory.on_explanation = nullptr; };
  theory.run("abduction_search",
             engine.compound("search", {problem.goal, engine.heap().list(observations)}));
}

}  // namespace culprit::abduction
