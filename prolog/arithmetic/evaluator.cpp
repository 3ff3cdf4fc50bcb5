#include "prolog/arithmetic/evaluator.hpp"

#include "prolog/arithmetic/functions.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"
#include "prolog/text/utf8.hpp"

namespace culprit::prolog {
namespace {

/// `"a"`, `[a]` and `[97]` stand for the code of their one character.
Term code_of_text(Term text, const AtomTable& atoms) {
  if (text.is_cons() && !text.arg(1).is_nil()) {
    type_error("[]", text.arg(1));
  }
  const std::string character =
      text.is_cons() ? list_text(text, atoms) : std::string(text.string());
  if (utf8_length(character) != 1) {
    type_error("character", text);
  }
  return Term::integer(last_utf8(character));
}

}  // namespace

Evaluator::Evaluator(AtomTable& atoms, Heap& heap) : atoms_(atoms), heap_(heap) {
  for (const std::span<const Function> group : {exact_functions(), float_functions()}) {
    for (const Function& function : group) {
      const auto place = static_cast<std::size_t>(atoms.intern(function.name));
      by_name_and_arity_.resize(std::max(by_name_and_arity_.size(), place + 1));
      by_name_and_arity_[place][function.arity] = &function;
    }
  }
}

const Function* Evaluator::find(Functor functor) const {
  const auto place = static_cast<std::size_t>(functor.name);
  return place < by_name_and_arity_.size() && functor.arity <= 2
             ? by_name_and_arity_[place][functor.arity]
             : nullptr;
}

Term Evaluator::evaluate(Term expression) {
  /// An expression to evaluate, or a function whose arguments are on top of `values`.
  struct Task {
    Term term;
    const Function* function;
  };
  constexpr std::size_t suspiciously_long = 100'000;
  WalkStack<Task> tasks;
  WalkStack<Term> values;
  tasks.push({expression.deref(), nullptr});
  for (std::size_t steps = 0; !tasks.empty(); ++steps) {
    if (steps == suspiciously_long && !is_acyclic(expression)) {
      type_error("expression", expression);
    }
    const auto [term, function] = tasks.pop();
    if (function != nullptr) {
      const Term y = function->arity == 2 ? values.pop() : Term::integer(0);
      const Term x = function->arity >= 1 ? values.pop() : Term::integer(0);
      values.push(term_of(function->apply(number_of(x), number_of(y), heap_), heap_));
    } else if (term.is_number()) {
      values.push(term);
    } else if (term.is_variable()) {
      instantiation_error();
    } else if (term.is_cons() || term.is_string()) {
      values.push(code_of_text(term, atoms_));
    } else if (const Function* found = find(term.functor())) {
      tasks.push({term, found});
      for (std::size_t place = found->arity; place-- > 0;) {
        tasks.push({term.arg(place), nullptr});
      }
    } else {
      type_error("evaluable", term.functor());
    }
  }
  return values.pop();
}

Term Evaluator::apply(const Function& function, Term x, Term y) {
  const Number first = number_of(x.is_number() ? x : evaluate(x));
  const Number second = number_of(y.is_number() ? y : evaluate(y));
  return term_of(function.apply(first, second, heap_), heap_);
}

std::partial_ordering Evaluator::compare(Term left, Term right) {
  const Number first = number_of(left.is_number() ? left : evaluate(left));
  return compare_values(first, number_of(right.is_number() ? right : evaluate(right)));
}

}  // namespace culprit::prolog
