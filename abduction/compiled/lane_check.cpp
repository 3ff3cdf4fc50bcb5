#include "abduction/compiled/lane_check.hpp"

#include <algorithm>

namespace culprit::abduction {
namespace {

constexpr Lanes all_lanes = ~Lanes{0};
constexpr std::size_t most_backtracks = 256;

Cnf unsettled_clauses(const Encoding& encoding, std::span<const Literal> excluded) {
  std::vector<bool> is_false(2 * encoding.scopes.size());
  for (const Literal literal : excluded) {
    is_false[literal.index()] = true;
  }
  Cnf unsettled;
  std::vector<Literal> rest;
  for (std::size_t place = 0; place < encoding.clauses.size(); ++place) {
    if (const Cnf::Clause clause = encoding.clauses[place];
        !encoding.is_shared(clause) &&
        std::ranges::none_of(clause, [&](Literal each) { return is_false[(~each).index()]; })) {
      rest.clear();
      std::ranges::copy_if(clause, std::back_inserter(rest),
                           [&](Literal each) { return !is_false[each.index()]; });
      unsettled.add(rest);
    }
  }
  return unsettled;
}

}  // namespace

LaneCheck::LaneCheck(const Encoding& encoding, std::span<const Literal> excluded)
    : clauses_(unsettled_clauses(encoding, excluded)),
      occurrences_(clauses_, encoding.scopes.size()) {
  for (std::size_t number = 0; number < encoding.observations.size(); ++number) {
    if (number % width == 0) {
      std::vector<Lanes>& values = observed_.emplace_back(2 * encoding.scopes.size());
      for (std::size_t variable = 0; variable < encoding.scopes.size(); ++variable) {
        values[(~Literal::of(variable)).index()] =
            encoding.scopes[variable] == Scope::Observed ? all_lanes : 0;
      }
    }
    const Lanes lane = Lanes{1} << number % width;
    for (const Literal literal : encoding.observations[number]) {
      observed_.back()[literal.index()] |= lane;
      observed_.back()[(~literal).index()] &= ~lane;
    }
  }
}

void LaneCheck::assign(Literal literal, Lanes lanes) {
  true_in_[literal.index()] |= lanes;
  trail_.emplace_back(literal, lanes);
}

void LaneCheck::undo(std::size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    true_in_[trail_.back().first.index()] &= ~trail_.back().second;
  }
  propagated_ = trail_size;
}

void LaneCheck::examine(std::size_t clause) {
  Lanes open = alive_;
  Lanes one_left = 0;  // At least one literal is not false,
  Lanes two_left = 0;  // and at least two.
  for (const Literal literal : clauses_[clause]) {
    const Lanes not_false = ~true_in_[(~literal).index()];
    open &= ~true_in_[literal.index()];
    two_left |= one_left & not_false;
    one_left |= not_false;
  }
  alive_ &= ~(open & ~one_left);
  if (const Lanes unit = open & one_left & ~two_left; unit != 0) {
    for (const Literal literal : clauses_[clause]) {
      if (const Lanes forced = unit & ~true_in_[(~literal).index()]; forced != 0) {
        assign(literal, forced);
      }
    }
  }
}

void LaneCheck::propagate() {
  for (; propagated_ < trail_.size() && alive_ != 0; ++propagated_) {
    for (const std::uint32_t clause : occurrences_.of(~trail_[propagated_].first)) {
      examine(clause);
    }
  }
}

bool LaneCheck::decide(std::size_t& clause) {
  for (; clause < clauses_.size(); ++clause) {
    Lanes open = alive_;
    for (const Literal literal : clauses_[clause]) {
      open &= ~true_in_[literal.index()];
    }
    for (const Literal literal : open == 0 ? Cnf::Clause() : clauses_[clause]) {
      if (const Lanes lanes = open & ~true_in_[(~literal).index()]; lanes != 0) {
        decisions_.push_back({literal, lanes, trail_.size(), clause});
        assign(literal, lanes);
        return true;
      }
    }
  }
  return false;
}

LaneCheck::Verdict LaneCheck::check(std::span<const Literal> shared, std::size_t block,
                                    Lanes wanted) {
  true_in_ = observed_[block];
  for (const Literal literal : shared) {
    true_in_[literal.index()] = all_lanes;
  }
  alive_ = wanted;
  trail_.clear();
  decisions_.clear();
  // While much changes, one more pass in order costs less than visiting the clauses of each change.
  do {
    propagated_ = trail_.size();
    for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
      examine(clause);
    }
  } while (alive_ == wanted && trail_.size() - propagated_ > clauses_.size() / 8);
  if (alive_ == wanted) {
    propagate();
  }
  if (alive_ != wanted) {
    return {.refuted = wanted & ~alive_};
  }

  Verdict verdict;
  std::size_t clause = 0;
  for (std::size_t backtracks = 0; backtracks < most_backtracks; ++backtracks) {
    while (alive_ != 0 && decide(clause)) {
      propagate();
    }
    verdict.satisfied |= alive_;
    // A lane that took no part in a decision failed without it, and waits for an earlier one.
    while (!decisions_.empty() && (decisions_.back().lanes & ~verdict.satisfied) == 0) {
      decisions_.pop_back();
    }
    if (decisions_.empty()) {
      verdict.refuted = wanted & ~verdict.satisfied;
      break;
    }
    const Decision decision = decisions_.back();
    decisions_.pop_back();
    undo(decision.trail_size);
    clause = decision.clause;
    alive_ = decision.lanes & ~verdict.satisfied;
    assign(~decision.literal, alive_);
    propagate();
  }
  return verdict;
}

}  // namespace culprit::abduction
