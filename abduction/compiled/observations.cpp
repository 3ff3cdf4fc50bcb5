#include "abduction/compiled/observations.hpp"

#include <algorithm>
#include <bit>

#include "abduction/compiled/loop_formulas.hpp"

namespace culprit::abduction {

Observations::Observations(const Encoding& encoding, SatSolver& solver,
                           std::span<const Literal> excluded)
    : encoding_(encoding),
      solver_(solver),
      excluded_(excluded.begin(), excluded.end()),
      shared_(encoding.scopes.size(), Literal::constant(false)),
      outside_((encoding.observations.size() + LaneCheck::width - 1) / LaneCheck::width) {
  for (std::size_t number = 0; number < encoding.observations.size(); ++number) {
    outside_[number / LaneCheck::width] |= Lanes{1} << number % LaneCheck::width;
  }
  shared_[0] = Literal::constant(true);
  std::vector<bool> is_excluded(shared_.size());
  for (const Literal literal : excluded) {
    is_excluded[literal.variable()] = true;
  }
  for (std::size_t variable = 1; variable < shared_.size(); ++variable) {
    if (encoding.scopes[variable] == Scope::Shared && !is_excluded[variable]) {
      shared_[variable] = solver.new_variable();
      free_shared_.push_back(variable);
    }
  }
  solver.make_room();
  for (const std::size_t variable : free_shared_) {
    solver.keep(shared_[variable]);
  }
  add_clauses(shared_, true);
}

void Observations::add_clauses(const Copy& copy, bool shared_ones) {
  solver_.make_room();
  std::vector<Literal> clause;
  for (std::size_t place = 0; place < encoding_.clauses.size(); ++place) {
    if (encoding_.is_shared(encoding_.clauses[place]) == shared_ones) {
      clause.clear();
      for (const Literal literal : encoding_.clauses[place]) {
        clause.push_back(translated(copy, literal));
      }
      solver_.add(clause);
    }
  }
}

Observations::Copy Observations::add_copy(std::span<const Literal> given,
                                          std::span<const std::vector<Literal>> open) {
  Copy copy = shared_;
  for (const Literal literal : given) {
    copy[literal.variable()] = Literal::constant(true);
  }
  for (const std::vector<Literal>& group : open) {
    for (const Literal literal : group) {
      solver_.keep(copy[literal.variable()] = solver_.new_variable());
    }
  }
  for (std::size_t variable = 0; variable < copy.size(); ++variable) {
    if (encoding_.scopes[variable] == Scope::Local) {
      copy[variable] = solver_.new_variable();
    }
  }
  add_clauses(copy, false);
  return copy;
}

Observations::Copy Observations::enter(std::size_t observation) {
  pass_over(observation);
  return add_copy(encoding_.observations[observation]);
}

void Observations::enter_open(std::span<const Literal> given,
                              std::span<const std::vector<Literal>> open) {
  copies_.push_back(add_copy(given, open));
}

void Observations::enter_all() {
  for (std::size_t number = 0; number < encoding_.observations.size(); ++number) {
    copies_.push_back(enter(number));
  }
}

bool Observations::add_loop_formulas() {
  std::vector<std::pair<const Copy*, Loop>> loops;
  for (const Copy& copy : copies_) {
    const auto is_true = [&](Literal literal) {
      return solver_.is_true(translated(copy, literal));
    };
    for (const Recursion& recursion : encoding_.recursions) {
      for (Loop& loop : find_unfounded(recursion, is_true)) {
        loops.emplace_back(&copy, std::move(loop));
      }
    }
  }
  for (const auto& [copy, loop] : loops) {
    const Literal is_entered = solver_.new_variable();
    for (const Literal atom : loop.atoms) {
      solver_.add({~translated(*copy, atom), is_entered});
    }
    std::vector<Literal> supports{~is_entered};
    for (const Literal body : loop.outside_supports) {
      supports.push_back(translated(*copy, body));
    }
    solver_.add(supports);
  }
  return !loops.empty();
}

/// An observation that the model does not explain, or failing that, one that it may not.
std::optional<std::size_t> Observations::find_doubter() {
  if (std::ranges::all_of(outside_, std::logical_not())) {
    return std::nullopt;
  }
  std::vector<Literal> candidate(free_shared_.size());
  std::ranges::transform(free_shared_, candidate.begin(), [&](std::size_t variable) {
    return Literal::of(variable).negated_if(!solver_.is_true(shared_[variable]));
  });
  if (candidate == confirmed_) {
    return std::nullopt;
  }
  LaneCheck& lanes = lane_check_ ? *lane_check_ : lane_check_.emplace(encoding_, excluded_);
  std::optional<std::size_t> undecided;
  for (std::size_t block = 0; block < outside_.size(); ++block) {
    if (outside_[block] == 0) {
      continue;
    }
    const auto first_of = [&](Lanes some) {
      return block * LaneCheck::width + static_cast<std::size_t>(std::countr_zero(some));
    };
    const LaneCheck::Verdict verdict = lanes.check(candidate, block, outside_[block]);
    if (verdict.refuted != 0) {
      return first_of(verdict.refuted);
    }
    // The lanes know nothing of loop formulas, so with recursion they can only refute.
    const Lanes open = outside_[block] & ~(encoding_.recursions.empty() ? verdict.satisfied : 0);
    if (open != 0 && !undecided) {
      undecided = first_of(open);
    }
  }
  if (!undecided) {
    confirmed_ = std::move(candidate);
  }
  return undecided;
}

bool Observations::confirm_model() {
  if (add_loop_formulas()) {
    return false;
  }
  const std::optional<std::size_t> doubter = find_doubter();
  if (doubter) {
    if (Copy copy = enter(*doubter); !encoding_.recursions.empty()) {
      copies_.push_back(std::move(copy));
    }
  }
  return !doubter;
}

}  // namespace culprit::abduction
