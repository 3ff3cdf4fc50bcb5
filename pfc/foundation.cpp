/// Finds the facts that support only each other. This is the source-pointer method of answer-set
/// solvers (Simons, Niemelä and Soininen, 2002), with ranks that spare most of its walks.
#include <algorithm>
#include <limits>

#include "pfc/truth_maintenance.hpp"

namespace culprit::pfc {

std::optional<std::uint32_t> TruthMaintenance::rank_through(Id<Support> support) const {
  std::uint32_t rank = 1;
  for (Id<Trigger> id = network_.supports[support].trigger; id; id = network_.triggers[id].parent) {
    if (const Id<Fact> used = network_.triggers[id].used) {
      if (network_.facts[used].is_doubted) {
        return std::nullopt;
      }
      rank = std::max(rank, network_.facts[used].rank + 1);
    }
  }
  return rank;
}

bool TruthMaintenance::find_source(Fact& fact, std::uint32_t highest_rank) {
  for (const Id<Support> support : fact.supports.in(network_.supports)) {
    if (const std::optional<std::uint32_t> rank = rank_through(support);
        rank && *rank <= highest_rank) {
      fact.source = support;
      fact.rank = std::max(fact.rank, *rank);
      return true;
    }
  }
  return false;
}

void TruthMaintenance::find_supports_using(Id<Fact> fact, std::vector<Id<Support>>& supports) {
  supports.clear();
  walk_.clear();
  for (const Id<Trigger> use : network_.facts[fact].uses.in(network_.triggers)) {
    walk_.push_back(use);
  }
  while (!walk_.empty()) {
    const Trigger& trigger = network_.triggers[walk_.back()];
    walk_.pop_back();
    for (const Id<Trigger> child : trigger.children.in(network_.triggers)) {
      walk_.push_back(child);
    }
    for (const Id<Support> support : trigger.conclusions.in(network_.supports)) {
      supports.push_back(support);
    }
  }
}

std::vector<Id<Fact>> TruthMaintenance::find_unfounded(std::vector<Id<Fact>> sourceless) {
  std::vector<Id<Fact>> doubted;
  std::vector<Id<Support>> supports;
  while (!sourceless.empty()) {
    const Id<Fact> id = sourceless.back();
    sourceless.pop_back();
    Fact& fact = network_.facts[id];
    // What has a lower rank cannot rest on this fact.
    if (fact.is_premise() || fact.is_doubted || fact.source || find_source(fact, fact.rank)) {
      continue;
    }
    fact.is_doubted = true;
    doubted.push_back(id);
    find_supports_using(id, supports);
    for (const Id<Support> support : supports) {
      if (Fact& resting = network_.facts[network_.supports[support].fact];
          resting.source == support) {
        resting.source = {};
        sourceless.push_back(network_.supports[support].fact);
      }
    }
  }

  std::vector<Id<Fact>> founded;
  for (const Id<Fact> id : doubted) {
    if (Fact& fact = network_.facts[id];
        find_source(fact, std::numeric_limits<std::uint32_t>::max())) {
      fact.is_doubted = false;
      founded.push_back(id);
    }
  }
  for (std::size_t next = 0; next < founded.size(); ++next) {
    find_supports_using(founded[next], supports);
    for (const Id<Support> support : supports) {
      Fact& fact = network_.facts[network_.supports[support].fact];
      if (const auto rank = fact.is_doubted ? rank_through(support) : std::nullopt) {
        fact.source = support;
        fact.rank = *rank;
        fact.is_doubted = false;
        founded.push_back(network_.supports[support].fact);
      }
    }
  }
  std::erase_if(doubted, [&](Id<Fact> id) { return !network_.facts[id].is_doubted; });
  return doubted;
}

}  // namespace culprit::pfc
