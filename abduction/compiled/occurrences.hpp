/// The clauses in which each literal occurs.
#pragma once

#include <numeric>
#include <vector>

#include "abduction/compiled/cnf.hpp"

namespace culprit::abduction {

class Occurrences {
 public:
  Occurrences(const Cnf& cnf, std::size_t variable_count)
      : starts_(2 * variable_count + 1), clauses_(cnf.literal_count()) {
    for (std::size_t clause = 0; clause < cnf.size(); ++clause) {
      for (const Literal literal : cnf[clause]) {
        ++starts_[literal.index()];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto clause = static_cast<std::uint32_t>(cnf.size()); clause-- > 0;) {
      for (const Literal literal : cnf[clause]) {
        clauses_[--starts_[literal.index()]] = clause;
      }
    }
  }

  /// Places in the formula, in rising order.
  [[nodiscard]] std::span<const std::uint32_t> of(Literal literal) const {
    return {clauses_.data() + starts_[literal.index()],
            clauses_.data() + starts_[literal.index() + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;   // By literal.
  std::vector<std::uint32_t> clauses_;  // Those of each literal, end to end.
};

}  // namespace culprit::abduction
