/// The fewest components that cannot all be healthy.
#include <algorithm>

#include "abduction/abduce.hpp"
#include "abduction/hitting_sets.hpp"
#include "apps/investigation/diagnoser.hpp"

namespace culprit::investigation {

/// A conflict meets every diagnosis. So this takes a smallest set that meets those found so far,
/// and looks for one that it misses (Ignatiev, Previti, Liffiton and Marques-Silva, 2015).
std::optional<std::vector<std::string>> Diagnoser::smallest_conflict(
    std::span<const std::string> ids) {
  using abduction::HittingSets;
  using abduction::Standing;
  absl::flat_hash_map<Term, HittingSets::Element> places;
  for (const std::string& id : ids) {
    places.emplace(engine_.atom(id), places.size());
  }
  HittingSets sets(std::vector<Cost>(ids.size(), 1));
  abduction::Problem question = problem();
  question.selection = {abduction::Minimality::Cardinality, 1};
  question.reused = nullptr;  // Each round grounds with other abducibles free.
  question.method = abduction::Method::Compiled;
  question.standing = [&](Term fault) {
    const auto found = places.find(fault.arg(0));
    if (found == places.end()) {
      return Standing::Free;
    }
    return std::ranges::count(sets.candidate(), found->second) > 0 ? Standing::Excluded
                                                                   : Standing::Counted;
  };
  for (HittingSets::State state{}; (state = sets.advance()) != HittingSets::State::Exhausted;) {
    if (options_.engine.stop.stop_requested()) {
      break;
    }
    if (state != HittingSets::State::Candidate) {
      continue;
    }
    abduction::Answer answer;
    guarded([&] { answer = abduce(theory_, question); });
    if (!answer.explanations.empty()) {
      std::vector<HittingSets::Element> missed;
      for (const std::size_t member : answer.explanations.front().members) {
        missed.push_back(places.at(answer.abducibles[member].restore(engine_.heap()).arg(0)));
      }
      sets.add_conflict(std::move(missed));
    } else if (answer.ending < abduction::Ending::Pruned) {
      std::vector<HittingSets::Element> chosen = sets.candidate();
      std::ranges::sort(chosen);
      std::vector<std::string> conflict(chosen.size());
      std::ranges::transform(chosen, conflict.begin(), [&](auto place) { return ids[place]; });
      return conflict;
    } else {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace culprit::investigation
