#include "prolog/term/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/gmp_memory.hpp"

namespace culprit::prolog {
namespace {

// In a box, an integer is its signed count of limbs and then the limbs. A rational is two of them.

static_assert(sizeof(mp_limb_t) == sizeof(Term) && GMP_NAIL_BITS == 0);

std::size_t words_of(const mpz_class& value) { return 1 + mpz_size(value.get_mpz_t()); }

Term* pack(const mpz_class& value, Term* words) {
  const std::size_t limbs = mpz_size(value.get_mpz_t());
  words[0] = Term::integer(sgn(value) * static_cast<std::int64_t>(limbs));
  std::memcpy(static_cast<void*>(words + 1), mpz_limbs_read(value.get_mpz_t()),
              limbs * sizeof(Term));
  return words + 1 + limbs;
}

/// Every large number comes off the heap here, so this asks for the room that any use of it needs.
mpz_class unpack(const Term* words, GmpWork work) {
  const std::int64_t signed_limbs = words[0].small();
  const std::int64_t limbs = std::abs(signed_limbs);
  require_gmp_room(work, static_cast<std::size_t>(limbs) * GMP_LIMB_BITS);
  mpz_class value;
  std::memcpy(mpz_limbs_write(value.get_mpz_t(), limbs), words + 1,
              static_cast<std::size_t>(limbs) * sizeof(Term));
  mpz_limbs_finish(value.get_mpz_t(), signed_limbs);
  return value;
}

/// GMP truncates, so choose between its answer and the next float.
double nearest_float(const mpq_class& value) {
  const double infinity = std::copysign(std::numeric_limits<double>::infinity(), sgn(value));
  const double below = value.get_d();
  const double above = std::nextafter(below, infinity);
  if (!std::isfinite(below)) {
    return below;
  }
  // Infinity takes the place of 2^1024, which would be the next float after the largest.
  const mpq_class next =
      std::isfinite(above) ? mpq_class(above) : mpq_class(mpz_class(sgn(value)) << 1024);
  const int side = cmp(abs(value - mpq_class(below)), abs(next - value));
  const bool below_is_even = (std::bit_cast<std::uint64_t>(below) & 1) == 0;
  return side < 0 || (side == 0 && below_is_even) ? below : above;
}

std::string float_text(double value) {
  if (!std::isfinite(value)) {
    return std::isnan(value) ? "1.5NaN" : (value < 0 ? "-1.0Inf" : "1.0Inf");
  }
  const double size = std::abs(value);
  const bool plain = size == 0 || (1e-4 <= size && size < 1e15);
  std::array<char, 48> buffer{};
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  std::string text(buffer.begin(), std::to_chars(buffer.begin(), buffer.end(), value, format).ptr);
  if (text.find('.') == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  if (const std::size_t exponent = text.find("e-0"); exponent != std::string::npos) {
    text.erase(exponent + 2, 1);
  }
  return text;
}

}  // namespace

Number narrowed(mpz_class value) {
  if (value.fits_slong_p()) {
    return std::int64_t{value.get_si()};
  }
  return Number(std::in_place_type<mpz_class>, std::move(value));
}

Number narrowed(mpq_class value) {
  value.canonicalize();
  if (value.get_den() == 1) {
    return narrowed(value.get_num());
  }
  return Number(std::in_place_type<mpq_class>, std::move(value));
}

mpz_class as_big(const Number& number) {
  const auto* small = std::get_if<std::int64_t>(&number);
  return small != nullptr ? mpz_class(*small) : std::get<mpz_class>(number);
}

mpq_class as_rational(const Number& number) {
  return std::visit([](const auto& value) { return mpq_class(value); }, number);
}

double as_float(const Number& number) {
  if (const auto* small = std::get_if<std::int64_t>(&number)) {
    return static_cast<double>(*small);
  }
  return is_float(number) ? std::get<double>(number) : nearest_float(as_rational(number));
}

Number number_of(Term term) {
  if (term.is_small()) {
    return term.small();
  }
  if (term.is_float()) {
    return term.floating();
  }
  const GmpWork work = term.is_integer() ? GmpWork::Copying : GmpWork::Multiplying;
  mpz_class first = unpack(term.cell() + 1, work);
  if (term.is_integer()) {
    return narrowed(std::move(first));
  }
  return Number(std::in_place_type<mpq_class>, first,
                unpack(term.cell() + 1 + words_of(first), work));
}

Term term_of(const Number& number, Heap& heap) {
  if (const auto* small = std::get_if<std::int64_t>(&number); small && Term::fits(*small)) {
    return Term::integer(*small);
  }
  if (is_float(number)) {
    return heap.floating(std::get<double>(number));
  }
  if (is_integer(number)) {
    const mpz_class value = as_big(number);
    const Term box = heap.box(BoxKind::BigInteger, words_of(value));
    pack(value, box.cell() + 1);
    return box;
  }
  const auto& value = std::get<mpq_class>(number);
  const Term box =
      heap.box(BoxKind::Rational, words_of(value.get_num()) + words_of(value.get_den()));
  pack(value.get_den(), pack(value.get_num(), box.cell() + 1));
  return box;
}

std::partial_ordering compare_values(const Number& left, const Number& right) {
  const auto* small_left = std::get_if<std::int64_t>(&left);
  const auto* small_right = std::get_if<std::int64_t>(&right);
  if (small_left != nullptr && small_right != nullptr) {
    return *small_left <=> *small_right;
  }
  const auto is_exact_as_float = [](const Number& number) {
    const auto* small = std::get_if<std::int64_t>(&number);
    constexpr std::int64_t limit = std::int64_t{1} << 53;
    return is_float(number) || (small != nullptr && -limit < *small && *small < limit);
  };
  if (is_exact_as_float(left) && is_exact_as_float(right)) {
    return as_float(left) <=> as_float(right);
  }
  if (is_float(left) && !std::isfinite(as_float(left))) {
    return as_float(left) <=> 0.0;
  }
  if (is_float(right) && !std::isfinite(as_float(right))) {
    return 0.0 <=> as_float(right);
  }
  return cmp(as_rational(left), as_rational(right)) <=> 0;
}

int standard_order(const Number& left, const Number& right) {
  const std::partial_ordering order = compare_values(left, right);
  if (std::is_lt(order) || std::is_gt(order)) {
    return std::is_lt(order) ? -1 : 1;
  }
  // Ties, and NaN against anything.
  const auto rank = [](const Number& number) {
    if (!is_float(number)) {
      return 3;
    }
    const double value = std::get<double>(number);
    return std::isnan(value) ? 0 : (std::signbit(value) ? 1 : 2);
  };
  return rank(left) - rank(right);
}

std::string digits_of(const mpz_class& value, int base) {
  const std::size_t digits = mpz_sizeinbase(value.get_mpz_t(), std::abs(base));
  std::string text(digits + 2, '\0');  // With room for a sign, and for the zero at the end.
  require_gmp_room(GmpWork::Multiplying, mpz_sizeinbase(value.get_mpz_t(), 2));
  text.resize(std::strlen(mpz_get_str(text.data(), base, value.get_mpz_t())));
  return text;
}

mpz_class from_digits(const std::string& digits, int base) {
  require_gmp_room(GmpWork::Multiplying,
                   digits.size() * std::bit_width(static_cast<unsigned>(base)));
  return mpz_class(digits, base);
}

std::string to_text(const Number& number) {
  if (const auto* small = std::get_if<std::int64_t>(&number)) {
    return std::to_string(*small);
  }
  if (const auto* ratio = std::get_if<mpq_class>(&number)) {
    return digits_of(ratio->get_num()) + "r" + digits_of(ratio->get_den());
  }
  return is_float(number) ? float_text(std::get<double>(number))
                          : digits_of(std::get<mpz_class>(number));
}

}  // namespace culprit::prolog
