/// Formulas in conjunctive normal form, and the ways to combine them that keep them small.
#pragma once

#include <functional>
#include <span>

#include "abduction/compiled/small_array.hpp"
#include "abduction/sat/literal.hpp"

namespace culprit::abduction {

/// A set of clauses, each sorted and free of constants. With no clauses it is true.
class Cnf {
 public:
  using Clause = std::span<const Literal>;

  Cnf() = default;
  explicit Cnf(Literal literal) { add(literal); }

  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t literal_count() const { return literals_.size(); }
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] bool is_true() const { return size() == 0; }
  [[nodiscard]] bool is_false() const { return size() == 1 && literal_count() == 0; }
  [[nodiscard]] Clause operator[](std::size_t place) const {
    const std::size_t start = place == 0 ? 0 : ends_[place - 1];
    return {literals_.data() + start, ends_[place] - start};
  }

  /// It may be a constant.
  void add(Literal literal);
  /// Adds the disjunction of two sorted clauses, unless that is a tautology.
  void add(Clause clause, Clause more = {});
  /// Adds each clause of `other`, with `more` in it.
  void add_all(const Cnf& other, Clause more = {});
  void conjoin(Cnf&& other);

 private:
  void append(const Cnf& other);

  SmallArray<Literal, 16> literals_;
  SmallArray<std::uint32_t, 8> ends_;
  std::size_t longest_ = 0;
};

/// Gives a new literal that implies the formula.
using Namer = std::function<Literal(const Cnf&)>;

/// The disjunction. It takes new literals only where multiplying out would make it grow, so the
/// rules for a gate end as the few clauses that one would write by hand. It uses up the cases.
Cnf disjoin(std::span<Cnf> cases, const Namer& name);

}  // namespace culprit::abduction
