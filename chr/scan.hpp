/// Finds the next likely partner in a list of suspensions, in one native loop.
#pragma once

#include <optional>
#include <vector>

#include "chr/symbol.hpp"

namespace culprit::chr {

/// Most candidates fail a rule on an unequal argument or a comparison of small integers. A scan
/// passes over those without running the rule's code. It never decides that a rule fires: the
/// code tests again whatever the scan stops at.
class Scan {
 public:
  static constexpr std::size_t most_inputs = prolog::max_inline_arity - 2;

  /// `fields` are the variables for the partner's id and arguments. `tests` are the goals that
  /// follow, of which the first `head_tests` are for the head and the others are the guard.
  Scan(const Symbol& symbol, std::span<const Term> fields, std::span<const Term> known,
       std::span<const Term> tests, std::size_t head_tests, std::span<const Term> key);

  /// What a call must pass. It starts with the key.
  [[nodiscard]] const std::vector<Term>& inputs() const { return inputs_; }
  /// The rest of `list` from the first likely partner on, or `[]`.
  [[nodiscard]] Term run(Term list, prolog::Args inputs) const {
    if (!list.is_cons()) {
      return list;
    }
    return comparisons_.empty() ? run<false>(list, inputs) : run<true>(list, inputs);
  }

 private:
  struct Operand {
    enum class Source : std::uint8_t { Field, Input, Constant };
    Source source = Source::Constant;
    std::size_t place = 0;
    Term constant = Term::integer(0);
  };
  struct Sum {
    enum class Operation : std::uint8_t { First, Add, Subtract, Modulo };
    Operation operation = Operation::First;
    Operand first;
    Operand second;
  };
  struct Equality {
    std::size_t field;
    Operand other;
    bool must_differ;
  };
  struct Comparison {
    Sum left;
    Sum right;
    unsigned passing;  ///< A bit each for less, equal and greater.
  };
  class Planner;

  template <bool Compares>
  [[nodiscard]] Term run(Term list, prolog::Args inputs) const;
  template <bool Compares>
  [[nodiscard]] bool may_match(const Term* fields, prolog::Args inputs) const;

  Term header_;
  std::vector<Term> inputs_;
  std::vector<Equality> equalities_;
  std::vector<Comparison> comparisons_;
};

}  // namespace culprit::chr
