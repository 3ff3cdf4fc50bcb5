/// Turns a head into tests that match it one way, and tells which guards are mere tests.
#pragma once

#include <span>
#include <vector>

#include "chr/rule.hpp"

namespace culprit::chr {

/// Follows the heads of one rule in the order of a join.
class Matcher {
 public:
  explicit Matcher(prolog::Heap& heap) : heap_(heap) {}

  /// Gives a variable for each argument of the constraint, and appends the tests on them.
  /// A variable of the rule stands for itself where it is first met.
  std::vector<Term> match_arguments(Term pattern, std::vector<Term>& tests);
  /// The variables of the rule that have a value so far.
  [[nodiscard]] const std::vector<Term>& known() const { return known_; }

 private:
  Term name_for(Term pattern, std::vector<std::pair<Term, Term>>& unmatched);

  prolog::Heap& heap_;
  std::vector<Term> known_;
};

/// Can `guard` neither bind a variable of the heads nor depend on anything but their values?
bool is_plain_test(Term guard, std::span<const Term> head_variables, Engine& engine);

}  // namespace culprit::chr
