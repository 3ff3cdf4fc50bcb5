/// Lets an observation into the solver only when it refutes a candidate (Ignatiev et al., 2019).
#pragma once

#include "abduction/compiled/lane_check.hpp"
#include "abduction/sat/sat_solver.hpp"

namespace culprit::abduction {

class Observations {
 public:
  /// Gives the solver the shared variables, and the clauses that have no others. The excluded
  /// hypotheses are false.
  Observations(const Encoding& encoding, SatSolver& solver, std::span<const Literal> excluded = {});

  /// The solver's literal for a shared one of the encoding.
  [[nodiscard]] Literal shared(Literal literal) const { return translated(shared_, literal); }

  /// Does the solver's model explain every observation? If it may not, this adds clauses that
  /// make the solver decide.
  bool confirm_model();
  /// Lets all of them in, in order, so that `in_copy` can be asked.
  void enter_all();
  /// Lets in one more, which the encoding does not list. The solver chooses the open variables.
  void enter_open(std::span<const Literal> given, std::span<const std::vector<Literal>> open);
  /// From now on a model need not explain this one, or any that has not entered.
  void pass_over(std::size_t observation) {
    outside_[observation / LaneCheck::width] &= ~(Lanes{1} << observation % LaneCheck::width);
  }
  void pass_over_all() { outside_.clear(); }
  /// The solver's literal in the observation that entered at that place.
  [[nodiscard]] Literal in_copy(Literal literal, std::size_t place) const {
    return translated(copies_[place], literal);
  }

 private:
  /// The solver's literal for each variable of the encoding.
  using Copy = std::vector<Literal>;
  static Literal translated(const Copy& copy, Literal literal) {
    return copy[literal.variable()].negated_if(literal.is_negative());
  }

  void add_clauses(const Copy& copy, bool shared_ones);
  Copy add_copy(std::span<const Literal> given, std::span<const std::vector<Literal>> open = {});
  Copy enter(std::size_t observation);
  bool add_loop_formulas();
  std::optional<std::size_t> find_doubter();

  const Encoding& encoding_;
  SatSolver& solver_;
  std::vector<Literal> excluded_;
  std::optional<LaneCheck> lane_check_;            // Made when there is first something to check.
  std::vector<std::size_t> free_shared_;           // The shared variables that are not excluded.
  std::optional<std::vector<Literal>> confirmed_;  // Their values in the last model that passed.
  Copy shared_;
  std::vector<Copy> copies_;    // Of those that have entered; kept only if they are needed.
  std::vector<Lanes> outside_;  // Those that have not, by block.
};

}  // namespace culprit::abduction
