/// Small random formulas, and their truth under one assignment.
#pragma once

#include <algorithm>

#include "abduction/compiled/cnf.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {

/// Each bit of `values` is the variable of its place.
inline bool holds(abduction::Literal literal, std::size_t values) {
  return ((values >> literal.variable() & 1) != 0) != literal.is_negative();
}

inline bool holds(const abduction::Cnf& cnf, std::size_t values) {
  for (std::size_t place = 0; place < cnf.size(); ++place) {
    if (std::ranges::none_of(cnf[place], [&](abduction::Literal each) { return holds(each, values); })) {
      return false;
    }
  }
  return true;
}

inline std::vector<abduction::Literal> random_literals(std::size_t count, std::size_t first_variable,
                                                       std::size_t last_variable) {
  std::vector<abduction::Literal> literals(count);
  std::ranges::generate(literals, [&] {
    return abduction::Literal::of(between(first_variable, last_variable)).negated_if(one_in(2));
  });
  return literals;
}

}  // namespace culprit::test
