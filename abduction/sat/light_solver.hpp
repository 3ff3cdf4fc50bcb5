/// A SAT solver for formulas that are large, and questions that are many and easy.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "abduction/sat/literal.hpp"
#include "abduction/sat/variable_queue.hpp"

namespace culprit::abduction {

/// Plain conflict-driven clause learning (Marques-Silva and Sakallah, 1999; Moskewicz et al.,
/// 2001). It takes in a clause at little more than the cost of a copy, and keeps from one question
/// to the next as much of its assignment as still fits. It never simplifies or forgets a clause,
/// so a hard problem belongs to another solver.
class LightSolver {
 public:
  using Clause = std::span<const Literal>;

  LightSolver();

  /// Makes all variables below `count` known. Variable 0 is true.
  void make_room(std::size_t count);
  void add(Clause clause);
  /// Where it is free to choose, it makes this literal true from now on.
  void prefer(Literal literal);

  /// Nothing if `conflicts` more do not settle it. Unless `any_of` is empty, a model must make one
  /// of those literals true.
  std::optional<bool> solve(std::span<const Literal> assumptions, Clause any_of,
                            std::size_t conflicts);
  [[nodiscard]] bool is_true(Literal literal) const { return values_[literal.index()] > 0; }
  [[nodiscard]] bool is_ruled_out(Literal literal) const {
    return literal.variable() < variables_.size() && is_false(literal) && level_of(literal) == 0;
  }
  /// Only for a question without `any_of`.
  [[nodiscard]] bool is_in_core(Literal assumption) const;

  [[nodiscard]] std::size_t conflict_count() const { return conflict_count_; }
  /// Visits clauses that have the same models as those that were added.
  void for_each_clause(const std::function<void(Clause)>& visit) const;
  void for_each_preferred(const std::function<void(Literal)>& visit) const;

 private:
  /// A place in `arena_`, where a clause has a header and then its literals. 0 is no clause.
  using ClauseId = std::uint32_t;
  /// The words of the header. The first two literals are watched, and the clause is a link in the
  /// list of each (Biere, 2008), so that a literal needs no array of its own.
  enum Word : std::uint8_t { Next0, Next1, Size, SearchStart, HeaderSize };

  struct Variable {
    std::uint32_t level = 0;
    ClauseId reason = 0;
    bool phase = false;  ///< The value that a decision gives it.
    bool is_preferred = false;
    bool is_seen = false;
  };

  [[nodiscard]] bool is_false(Literal literal) const { return values_[literal.index()] < 0; }
  [[nodiscard]] std::uint32_t level() const {
    return static_cast<std::uint32_t>(level_starts_.size());
  }
  [[nodiscard]] std::uint32_t level_of(Literal literal) const {
    return variables_[literal.variable()].level;
  }
  [[nodiscard]] std::span<const std::uint32_t> codes_of(ClauseId clause) const {
    return {&arena_[clause + HeaderSize], arena_[clause + Size]};
  }

  // light_solver.cpp
  bool take_simplified(Clause clause);
  void put_best_watches_first();
  ClauseId attach(Clause clause);
  void assign(Literal literal, ClauseId reason);
  void backtrack(std::uint32_t to_level);
  ClauseId propagate();
  bool find_other_watch(ClauseId clause, std::size_t side);

  // light_search.cpp
  enum class Step : std::uint8_t { Decided, Model, NoModel };
  void keep_what_fits(std::span<const Literal> assumptions, bool has_any_of);
  Step decide(Clause any_of);
  void open_level(Literal decision);
  void learn(ClauseId conflict);
  void drop_implied_literals();
  void find_core(Literal failed);

  std::vector<std::uint32_t> arena_{0};
  std::vector<ClauseId> first_watch_;  // By literal.
  std::vector<std::int8_t> values_;    // By literal: 1, -1, or 0 while it is open.
  std::vector<Variable> variables_;
  VariableQueue queue_;
  bool has_empty_clause_ = false;

  std::vector<Literal> trail_;
  std::vector<std::uint32_t> level_starts_;  // Places in the trail, for the levels from 1 on.
  std::size_t propagated_ = 0;
  std::vector<Literal> assumptions_;  // Each has a level of its own, from the first level on.
  bool may_keep_decisions_ = true;
  std::size_t any_of_start_ = 0;
  std::size_t conflict_count_ = 0;

  std::vector<Literal> draft_;         // The clause that is being added or learnt.
  std::vector<std::uint32_t> marked_;  // The variables that are `is_seen`.
  std::vector<Literal> core_;          // Sorted.
};

}  // namespace culprit::abduction
