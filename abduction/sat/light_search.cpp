/// The light solver's decisions, and what it learns from a conflict.
#include <algorithm>

#include "abduction/sat/light_solver.hpp"

namespace culprit::abduction {

std::optional<bool> LightSolver::solve(std::span<const Literal> assumptions, Clause any_of,
                                       std::size_t conflicts) {
  core_.clear();
  keep_what_fits(assumptions, !any_of.empty());
  any_of_start_ = 0;
  while (!has_empty_clause_) {
    if (const ClauseId conflict = propagate(); conflict == 0) {
      if (const Step step = decide(any_of); step != Step::Decided) {
        return step == Step::Model;
      }
    } else if (level() == 0) {
      has_empty_clause_ = true;
    } else {
      learn(conflict);
      if (conflicts-- == 0) {
        return std::nullopt;
      }
    }
  }
  return false;
}

/// The levels of the assumptions that stay the same need not be worked out again. If all do, nor
/// need the decisions after them, so that the next model is found near the last.
void LightSolver::keep_what_fits(std::span<const Literal> assumptions, bool has_any_of) {
  const auto same_count = static_cast<std::uint32_t>(
      std::ranges::mismatch(assumptions, assumptions_).in1 - assumptions.begin());
  if (!std::exchange(may_keep_decisions_, true) || has_any_of ||
      same_count < std::max(assumptions.size(), assumptions_.size())) {
    backtrack(same_count);
    assumptions_.assign(assumptions.begin(), assumptions.end());
  }
}

/// An assumption gets its level even if it is true already.
void LightSolver::open_level(Literal decision) {
  level_starts_.push_back(static_cast<std::uint32_t>(trail_.size()));
  if (!is_true(decision)) {
    assign(decision, 0);
  }
}

/// First come the assumptions, then one literal of `any_of`, and then the free choices.
LightSolver::Step LightSolver::decide(Clause any_of) {
  if (level() < assumptions_.size()) {
    const Literal assumption = assumptions_[level()];
    if (is_false(assumption)) {
      find_core(assumption);
      return Step::NoModel;
    }
    open_level(assumption);
    return Step::Decided;
  }
  if (level() == assumptions_.size() && !any_of.empty()) {
    // One that is false here follows from the assumptions, and so need not be tried again.
    while (any_of_start_ < any_of.size() && is_false(any_of[any_of_start_])) {
      ++any_of_start_;
    }
    if (any_of_start_ == any_of.size()) {
      return Step::NoModel;
    }
    open_level(any_of[any_of_start_]);
    return Step::Decided;
  }
  const std::uint32_t variable =
      queue_.first_open([&](std::uint32_t each) { return values_[Literal::of(each).index()] != 0; },
                        [&](std::uint32_t each) { return variables_[each].level == 0; });
  if (variable == 0) {
    return Step::Model;
  }
  open_level(Literal::of(variable).negated_if(!variables_[variable].phase));
  return Step::Decided;
}

/// Resolves until one literal of the last level is left, jumps back, and makes that one true.
void LightSolver::learn(ClauseId conflict) {
  ++conflict_count_;
  draft_.resize(1);
  marked_.clear();
  std::size_t open_count = 0;
  auto newest = trail_.end();
  for (ClauseId clause = conflict;; clause = variables_[newest->variable()].reason) {
    for (const std::uint32_t code : codes_of(clause)) {
      const Literal literal = Literal::at(code);
      Variable& variable = variables_[literal.variable()];
      if (variable.level > 0 && !std::exchange(variable.is_seen, true)) {
        marked_.push_back(literal.variable());
        if (variable.level == level()) {
          ++open_count;
        } else {
          draft_.push_back(literal);
        }
      }
    }
    do {
      --newest;
    } while (!variables_[newest->variable()].is_seen);
    if (--open_count == 0) {
      break;
    }
  }
  draft_[0] = ~*newest;
  drop_implied_literals();

  std::ranges::sort(marked_, {}, [&](std::uint32_t each) { return queue_.rank_of(each); });
  for (const std::uint32_t variable : marked_) {
    variables_[variable].is_seen = false;
    queue_.move_to_front(variable);
  }
  if (draft_.size() == 1) {
    backtrack(0);
    assign(draft_[0], 0);
    return;
  }
  std::iter_swap(draft_.begin() + 1,
                 std::ranges::max_element(draft_.begin() + 1, draft_.end(), {},
                                          [&](Literal each) { return level_of(each); }));
  backtrack(level_of(draft_[1]));
  assign(draft_[0], attach(draft_));
}

/// A literal of the learnt clause is needless if the others make it false.
void LightSolver::drop_implied_literals() {
  const auto is_implied = [&](Literal literal) {
    const ClauseId reason = variables_[literal.variable()].reason;
    return reason != 0 && std::ranges::all_of(codes_of(reason), [&](std::uint32_t code) {
             const Variable& variable = variables_[Literal::at(code).variable()];
             return variable.is_seen || variable.level == 0;
           });
  };
  draft_.erase(std::remove_if(draft_.begin() + 1, draft_.end(), is_implied), draft_.end());
}

/// The core is the failed assumption, and those that have made it false.
void LightSolver::find_core(Literal failed) {
  core_.push_back(failed);
  marked_.clear();
  const auto mark = [&](Literal literal) {
    Variable& variable = variables_[literal.variable()];
    if (variable.level > 0 && !std::exchange(variable.is_seen, true)) {
      marked_.push_back(literal.variable());
    }
  };
  mark(failed);
  for (std::size_t next = 0; next < marked_.size(); ++next) {
    if (const ClauseId reason = variables_[marked_[next]].reason; reason != 0) {
      for (const std::uint32_t code : codes_of(reason)) {
        mark(Literal::at(code));
      }
    } else {
      const Literal decision = Literal::of(marked_[next]);
      core_.push_back(decision.negated_if(is_false(decision)));
    }
  }
  for (const std::uint32_t variable : marked_) {
    variables_[variable].is_seen = false;
  }
  std::ranges::sort(core_);
}

bool LightSolver::is_in_core(Literal assumption) const {
  return std::ranges::binary_search(core_, assumption);
}

}  // namespace culprit::abduction
