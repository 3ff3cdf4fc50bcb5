#include "prolog/arithmetic/evaluator.hpp"

#include <chrono>
#include <cmath>

#include "base/utf8.hpp"
#include "prolog/arithmetic/functions.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {
namespace {

/// They need the engine's generator, so `Evaluator::call` applies them itself.
constexpr std::array<Function, 2> random_functions{
    {{"random", 1, nullptr}, {"random_float", 0, nullptr}}};

/// `"a"`, `[a]` and `[97]` stand for the code of their one character.
Term code_of_text(Term text, const AtomTable& atoms) {
  if (text.is_cons() && !text.arg(1).is_nil()) {
    type_error("[]", text);
  }
  const std::string character =
      text.is_cons() ? list_text(text, atoms) : std::string(text.string());
  if (utf8_length(character) != 1) {
    type_error("[]", text);
  }
  return Term::integer(last_utf8(character));
}

}  // namespace

struct Evaluator::Chance : gmp_randclass {
  Chance() : gmp_randclass(gmp_randinit_default) {}
};

Evaluator::~Evaluator() = default;

Evaluator::Evaluator(AtomTable& atoms, Heap& heap) : atoms_(atoms), heap_(heap) {
  for (const std::span<const Function> group :
       {exact_functions(), float_functions(), std::span<const Function>(random_functions)}) {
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
      values.push(call(*function, x, y));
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
  x = x.is_number() ? x : evaluate(x);
  return call(function, x, y.is_number() ? y : evaluate(y));
}

Term Evaluator::call(const Function& function, Term x, Term y) {
  if (const Term result = small_result(function, x, y); !result.is_none()) {
    return result;
  }
  if (function.on_floats != nullptr && are_floats(x, y)) {
    if (const double result = function.on_floats(float_of(x), float_of(y)); std::isfinite(result)) {
      return heap_.floating(result);
    }
  }
  if (function.apply != nullptr) {
    return term_of(function.apply(number_of(x), number_of(y), heap_), heap_);
  }
  if (function.arity == 0) {
    constexpr int float_bits = 52;
    const double whole = mpz_class(chance().get_z_bits(float_bits)).get_d();
    return heap_.floating(std::ldexp(whole + 0.5, -float_bits));
  }
  if (!x.is_integer()) {
    type_error("integer", x);
  }
  const mpz_class count = as_big(number_of(x));
  if (count <= 0) {
    evaluation_error("undefined");
  }
  return term_of(narrowed(mpz_class(chance().get_z_range(count))), heap_);
}

Evaluator::Chance& Evaluator::chance() {
  if (!chance_) {
    seed(static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()));
  }
  return *chance_;
}

void Evaluator::seed(std::uint64_t seed) {
  chance_ = std::make_unique<Chance>();
  chance_->seed(seed);
}

std::partial_ordering Evaluator::compare(Term left, Term right) {
  if (are_floats(left, right)) {
    return float_of(left) <=> float_of(right);
  }
  const Number first = number_of(left.is_number() ? left : evaluate(left));
  const Number second = number_of(right.is_number() ? right : evaluate(right));
  return is_float(first) || is_float(second) ? as_float(first) <=> as_float(second)
                                             : compare_values(first, second);
}

}  // namespace culprit::prolog
