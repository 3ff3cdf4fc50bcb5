/// The functions that `is/2` knows.
#pragma once

#include <span>
#include <string_view>

#include "prolog/term/number.hpp"

namespace culprit::prolog {

/// Functions need the heap only to name the culprit of an error.
struct Function {
  std::string_view name;
  std::uint32_t arity;
  /// Arguments past the arity are 0.
  Number (*apply)(const Number& x, const Number& y, Heap& heap);
  /// A shorter way to the same result when an argument is a float, good if that is finite.
  double (*on_floats)(double x, double y) = nullptr;
  /// The same for small integers, good if the result is one too.
  std::int64_t (*on_smalls)(std::int64_t x, std::int64_t y) = nullptr;
};

/// Is one a float, and the other a float or a small integer?
[[gnu::always_inline]] inline bool are_floats(Term x, Term y) {
  return x.is_float() ? y.is_small() || y.is_float() : x.is_small() && y.is_float();
}
[[gnu::always_inline]] inline double float_of(Term number) {
  return number.is_small() ? static_cast<double>(number.small()) : number.floating();
}

/// What `on_smalls` gives, or `Term::none()` where that does not apply.
[[gnu::always_inline]] inline Term small_result(const Function& function, Term x, Term y) {
  if (function.on_smalls == nullptr || !x.is_small() || !y.is_small()) {
    return Term::none();
  }
  const std::int64_t result = function.on_smalls(x.small(), y.small());
  return Term::fits(result) ? Term::integer(result) : Term::none();
}

std::span<const Function> exact_functions();
std::span<const Function> float_functions();

/// The result of a float operation on finite or infinite `x` and `y`. Throws where it
/// overflowed or is undefined.
double checked_float(double result, double x, double y = 0);

/// Throws for an exact number that is too large.
inline double to_float(const Number& x) {
  return is_float(x) ? as_float(x) : checked_float(as_float(x), 0);
}

}  // namespace culprit::prolog
