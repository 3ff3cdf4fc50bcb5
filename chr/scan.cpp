#include "chr/scan.hpp"

#include <algorithm>

namespace culprit::chr {

/// Turns goals into the scan's tests, as far as it can.
class Scan::Planner {
 public:
  Planner(Scan& scan, std::span<const Term> fields, std::span<const Term> known)
      : scan_(scan), fields_(fields), known_(known) {}

  bool add_equality(Term goal) {
    if (!goal.is("=="_atom, 2) && !goal.is("\\=="_atom, 2)) {
      return false;
    }
    const std::size_t side = place_in(fields_, goal.arg(0)) ? 0 : 1;
    const std::optional<std::size_t> field = place_in(fields_, goal.arg(side));
    const std::optional<Operand> other = field ? operand(goal.arg(1 - side)) : std::nullopt;
    if (other) {
      scan_.equalities_.push_back({*field, *other, goal.name() != "=="_atom});
    }
    return other.has_value();
  }

  bool add_comparison(Term goal) {
    static constexpr std::array<std::pair<Atom, unsigned>, 6> passing{{{"<"_atom, 1},
                                                                       {"=:="_atom, 2},
                                                                       {"=<"_atom, 3},
                                                                       {">"_atom, 4},
                                                                       {"=\\="_atom, 5},
                                                                       {">="_atom, 6}}};
    const auto* kind = std::find_if(passing.begin(), passing.end(),
                                    [&](const auto& each) { return goal.is(each.first, 2); });
    const std::optional<Sum> left = kind != passing.end() ? sum(goal.arg(0)) : std::nullopt;
    const std::optional<Sum> right = left ? sum(goal.arg(1)) : std::nullopt;
    if (right) {
      scan_.comparisons_.push_back({*left, *right, kind->second});
    }
    return right.has_value();
  }

 private:
  static std::optional<std::size_t> place_in(std::span<const Term> terms, Term term) {
    const auto found = std::find(terms.begin(), terms.end(), term);
    return found != terms.end() ? std::optional(static_cast<std::size_t>(found - terms.begin()))
                                : std::nullopt;
  }

  std::optional<Operand> operand(Term term) {
    if (!term.has_cell()) {
      return Operand{.constant = term};
    }
    if (const auto field = place_in(fields_, term)) {
      return Operand{Operand::Source::Field, *field};
    }
    std::vector<Term>& inputs = scan_.inputs_;
    if (!place_in(inputs, term) && place_in(known_, term) && inputs.size() < most_inputs) {
      inputs.push_back(term);
    }
    const auto input = place_in(inputs, term);
    return input ? std::optional(Operand{Operand::Source::Input, *input}) : std::nullopt;
  }

  std::optional<Sum> sum(Term term) {
    using Operation = Sum::Operation;
    const Operation operation = term.is("+"_atom, 2)     ? Operation::Add
                                : term.is("-"_atom, 2)   ? Operation::Subtract
                                : term.is("mod"_atom, 2) ? Operation::Modulo
                                                         : Operation::First;
    const auto first = operand(operation == Operation::First ? term : term.arg(0));
    const auto second = operation == Operation::First ? Operand() : operand(term.arg(1));
    return first && second ? std::optional(Sum{operation, *first, *second}) : std::nullopt;
  }

  Scan& scan_;
  std::span<const Term> fields_;
  std::span<const Term> known_;
};

Scan::Scan(const Symbol& symbol, std::span<const Term> fields, std::span<const Term> known,
           std::span<const Term> tests, std::size_t head_tests, std::span<const Term> key)
    : header_(Term::header({symbol.stored_name, symbol.functor.arity + Suspension::extra_fields})),
      inputs_(key.begin(), key.end()) {
  Planner planner(*this, fields, known);
  for (const Term test : tests.first(head_tests)) {
    planner.add_equality(test);
  }
  // A guard's later goals must not hide what an earlier one would throw.
  for (const Term test : tests.subspan(head_tests)) {
    if (!(comparisons_.empty() && planner.add_equality(test)) && !planner.add_comparison(test)) {
      break;
    }
  }
}

template <bool Compares>
[[gnu::always_inline]] inline bool Scan::may_match(const Term* fields, prolog::Args inputs) const {
  const auto value = [&](const Operand& operand) __attribute__((always_inline)) {
    return operand.source == Operand::Source::Field
               ? fields[operand.place].deref()
               : (operand.source == Operand::Source::Input ? inputs[operand.place]
                                                           : operand.constant);
  };
  for (const Equality& equality : equalities_) {
    const Term own = fields[equality.field].deref();
    const Term other = value(equality.other);
    if (own == other ? equality.must_differ
                     : !equality.must_differ &&
                           (!own.has_cell() || own.is_variable() || own.tag() != other.tag())) {
      return false;
    }
  }
  if (!Compares) {
    return true;
  }
  const auto evaluate = [&](const Sum& sum, std::int64_t& result) __attribute__((always_inline)) {
    const Term first = value(sum.first);
    result = first.small();
    if (sum.operation == Sum::Operation::First) {
      return first.is_small();
    }
    const Term second = value(sum.second);
    if (!first.is_small() || !second.is_small()) {
      return false;
    }
    if (sum.operation != Sum::Operation::Modulo) {
      result += sum.operation == Sum::Operation::Add ? second.small() : -second.small();
      return true;
    }
    const bool is_plain = result >= 0 && second.small() > 0;
    result = is_plain ? result % second.small() : 0;
    return is_plain;
  };
  for (const Comparison& comparison : comparisons_) {
    std::int64_t left = 0;
    std::int64_t right = 0;
    if (!evaluate(comparison.left, left) || !evaluate(comparison.right, right)) {
      return true;
    }
    if ((comparison.passing >> (static_cast<int>(left >= right) + static_cast<int>(left > right)) &
         1) == 0) {
      return false;
    }
  }
  return true;
}

template <bool Compares>
Term Scan::run(Term list, prolog::Args inputs) const {
  for (; list.is_cons(); list = list.cell()[1]) {
    const Term* suspension = list.cell()[0].cell();
    if (*suspension == header_ && may_match<Compares>(suspension + 1, inputs)) {
      break;
    }
  }
  return list;
}

template Term Scan::run<false>(Term list, prolog::Args inputs) const;
template Term Scan::run<true>(Term list, prolog::Args inputs) const;

}  // namespace culprit::chr
