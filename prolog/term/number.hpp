/// Numbers outside the heap, and their conversion from and to terms and text.
#pragma once

#include <gmpxx.h>

#include <compare>
#include <cstdint>
#include <string>
#include <variant>

#include "prolog/term/heap.hpp"

namespace culprit::prolog {

/// Always in its narrowest form: a big integer does not fit in 64 bits, and a rational is not
/// an integer. `narrowed` sees to that.
using Number = std::variant<std::int64_t, mpz_class, mpq_class, double>;

Number narrowed(mpz_class value);
Number narrowed(mpq_class value);

inline bool is_float(const Number& number) { return std::holds_alternative<double>(number); }
inline bool is_integer(const Number& number) { return number.index() <= 1; }

/// Requires an integer.
mpz_class as_big(const Number& number);
/// Exact, also for a finite float.
mpq_class as_rational(const Number& number);
/// The nearest float, or infinity past the largest.
double as_float(const Number& number);

/// Requires `term.is_number()`.
Number number_of(Term term);
Term term_of(const Number& number, Heap& heap);

/// By exact value. NaN is unordered.
std::partial_ordering compare_values(const Number& left, const Number& right);
/// By value, with a float before an equal exact number.
int standard_order(const Number& left, const Number& right);

/// A negative base gives capital letters.
std::string digits_of(const mpz_class& value, int base = 10);
mpz_class from_digits(const std::string& digits, int base = 10);

/// The shortest text that reads back as the same number.
std::string to_text(const Number& number);

}  // namespace culprit::prolog
