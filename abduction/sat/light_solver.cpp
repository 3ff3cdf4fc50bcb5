/// The light solver's clauses and its propagation.
#include "abduction/sat/light_solver.hpp"

#include <algorithm>
#include <limits>
#include <new>

namespace culprit::abduction {

LightSolver::LightSolver() {
  make_room(1);
  assign(Literal::constant(true), 0);
}

void LightSolver::make_room(std::size_t count) {
  if (count > variables_.size()) {
    first_watch_.resize(2 * count);
    values_.resize(2 * count);
    variables_.resize(count);
    queue_.make_room(count);
  }
}

void LightSolver::prefer(Literal literal) {
  Variable& variable = variables_[literal.variable()];
  variable.is_preferred = true;
  variable.phase = !literal.is_negative();
  may_keep_decisions_ = false;
}

void LightSolver::add(Clause clause) {
  if (!take_simplified(clause)) {
    return;
  }
  if (draft_.empty()) {
    has_empty_clause_ = true;
  } else if (draft_.size() == 1) {
    backtrack(0);
    assign(draft_[0], 0);
  } else {
    if (level() > 0) {
      put_best_watches_first();
    }
    attach(draft_);
  }
}

/// Makes a draft without repeats, and without what is false for good. False if it always holds.
bool LightSolver::take_simplified(Clause clause) {
  draft_.clear();
  for (const Literal literal : clause) {
    if (values_[literal.index()] == 0 || level_of(literal) > 0) {
      draft_.push_back(literal);
    } else if (is_true(literal)) {
      return false;
    }
  }
  bool may_repeat = false;
  for (const Literal literal : draft_) {
    may_repeat |= std::exchange(variables_[literal.variable()].is_seen, true);
  }
  for (const Literal literal : draft_) {
    variables_[literal.variable()].is_seen = false;
  }
  if (!may_repeat) {
    return true;
  }
  std::ranges::sort(draft_);
  draft_.erase(std::unique(draft_.begin(), draft_.end()), draft_.end());
  return std::ranges::adjacent_find(draft_, {}, &Literal::variable) == draft_.end();
}

/// Then it takes back as little as it must for neither of the two to be false.
void LightSolver::put_best_watches_first() {
  const auto false_since = [&](Literal literal) {
    return is_false(literal) ? level_of(literal) : std::numeric_limits<std::uint32_t>::max();
  };
  for (const auto watch : {draft_.begin(), draft_.begin() + 1}) {
    std::iter_swap(watch, std::ranges::max_element(watch, draft_.end(), {}, false_since));
  }
  if (is_false(draft_[1])) {
    backtrack(level_of(draft_[1]) - 1);
  }
}

LightSolver::ClauseId LightSolver::attach(Clause clause) {
  if (arena_.size() + HeaderSize + clause.size() > std::numeric_limits<ClauseId>::max()) {
    throw std::bad_alloc();
  }
  const auto id = static_cast<ClauseId>(arena_.size());
  arena_.push_back(std::exchange(first_watch_[clause[0].index()], id));
  arena_.push_back(std::exchange(first_watch_[clause[1].index()], id));
  arena_.push_back(static_cast<std::uint32_t>(clause.size()));
  arena_.push_back(2);
  for (const Literal literal : clause) {
    arena_.push_back(literal.index());
  }
  return id;
}

void LightSolver::assign(Literal literal, ClauseId reason) {
  values_[literal.index()] = 1;
  values_[(~literal).index()] = -1;
  Variable& variable = variables_[literal.variable()];
  variable.level = level();
  variable.reason = reason;
  trail_.push_back(literal);
}

void LightSolver::backtrack(std::uint32_t to_level) {
  if (to_level >= level()) {
    return;
  }
  const std::size_t kept = level_starts_[to_level];
  for (const Literal literal : std::span(trail_).subspan(kept)) {
    values_[literal.index()] = values_[(~literal).index()] = 0;
    Variable& variable = variables_[literal.variable()];
    variable.phase = variable.is_preferred ? variable.phase : !literal.is_negative();
    queue_.note_open(literal.variable());
  }
  trail_.resize(kept);
  level_starts_.resize(to_level);
  propagated_ = std::min(propagated_, kept);
}

/// The search goes on from where the last one ended (Gent, 2013), or a long clause would take
/// quadratic time. If it finds a literal, that takes the place of the watch.
[[gnu::always_inline]] inline bool LightSolver::find_other_watch(ClauseId clause,
                                                                 std::size_t side) {
  std::uint32_t* const header = &arena_[clause];
  std::uint32_t* const codes = header + HeaderSize;
  const std::uint32_t size = header[Size];
  std::uint32_t place = header[SearchStart];
  for (std::uint32_t left = size - 2; left > 0; --left) {
    if (values_[codes[place]] >= 0) {
      std::swap(codes[side], codes[place]);
      header[SearchStart] = place;
      return true;
    }
    place = place + 1 == size ? 2 : place + 1;
  }
  return false;
}

/// Gives a clause that is false, if it finds one.
LightSolver::ClauseId LightSolver::propagate() {
  while (propagated_ < trail_.size()) {
    const std::uint32_t falsified = (~trail_[propagated_++]).index();
    for (ClauseId* link = &first_watch_[falsified]; *link != 0;) {
      const ClauseId clause = *link;
      const std::uint32_t* const codes = &arena_[clause + HeaderSize];
      const std::size_t side = codes[1] == falsified ? 1 : 0;
      const Literal other = Literal::at(codes[1 - side]);
      ClauseId& next = arena_[clause + side];
      if (!is_true(other)) {
        if (find_other_watch(clause, side)) {
          *link = next;
          next = std::exchange(first_watch_[codes[side]], clause);
          continue;
        }
        if (is_false(other)) {
          return clause;
        }
        assign(other, clause);
      }
      link = &next;
    }
  }
  return 0;
}

void LightSolver::for_each_clause(const std::function<void(Clause)>& visit) const {
  if (has_empty_clause_) {
    visit({});
  }
  for (const Literal& literal : trail_) {
    if (level_of(literal) == 0) {
      visit({&literal, 1});
    }
  }
  std::vector<Literal> literals;
  for (ClauseId clause = 1; clause < arena_.size(); clause += HeaderSize + arena_[clause + Size]) {
    literals.resize(arena_[clause + Size]);
    std::ranges::transform(codes_of(clause), literals.begin(), Literal::at);
    visit(literals);
  }
}

void LightSolver::for_each_preferred(const std::function<void(Literal)>& visit) const {
  for (std::size_t number = 0; number < variables_.size(); ++number) {
    if (variables_[number].is_preferred) {
      visit(Literal::of(number).negated_if(!variables_[number].phase));
    }
  }
}

}  // namespace culprit::abduction
