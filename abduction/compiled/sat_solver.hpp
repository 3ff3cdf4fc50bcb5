/// The one interface to the SAT solver, CaDiCaL.
#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>

#include "abduction/compiled/literal.hpp"

namespace culprit::abduction {

class SatSolver {
 public:
  /// Listing explanations asks many easy questions, and proving a bound a few hard ones.
  enum class Questions : std::uint8_t { ManyEasy, FewHard };

  explicit SatSolver(std::stop_token stop = {}, Questions questions = Questions::ManyEasy);
  ~SatSolver();

  Literal new_variable();
  /// Promises that the variable will be assumed or used in later clauses, which then costs less.
  void keep(Literal literal);
  /// Has the solver allocate for all variables so far at once, which is quicker than one by one.
  void make_room();
  /// Constants may be among the literals.
  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }

  /// A clause that lasts for one call of `solve`. An empty one is passed over.
  void add_for_next_call(std::span<const Literal> clause);
  /// Where the solver is free to choose, it makes this literal true.
  void prefer(Literal literal);

  /// These two throw `Interrupted` if a stop is asked for.
  void check_stop() const;
  bool solve(std::span<const Literal> assumptions = {});
  /// Nothing if so many conflicts do not settle it.
  std::optional<bool> solve_within(int conflicts, std::span<const Literal> assumptions);
  /// After a model was found, and before the next clause is added.
  [[nodiscard]] bool is_true(Literal literal) const;
  /// Has the solver found out that no model can make it true?
  [[nodiscard]] bool is_ruled_out(Literal literal) const;
  /// After no model was found: is this assumption among those that cannot hold together?
  [[nodiscard]] bool is_in_core(Literal assumption) const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
  std::size_t variable_count_ = 1;
};

}  // namespace culprit::abduction
