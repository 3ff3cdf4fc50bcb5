/// The functions that always give a float.
#include <array>
#include <cmath>
#include <ctime>
#include <limits>
#include <numbers>

#include "prolog/arithmetic/functions.hpp"
#include "prolog/term/fault.hpp"

namespace culprit::prolog {
namespace {

using In = const Number&;
using Limits = std::numeric_limits<double>;

template <double (*Apply)(double)>
Number unary(In x, In /*y*/, Heap& /*heap*/) {
  return checked_float(Apply(to_float(x)), to_float(x));
}

template <double (*Apply)(double, double)>
Number binary(In x, In y, Heap& /*heap*/) {
  return checked_float(Apply(to_float(x), to_float(y)), to_float(x), to_float(y));
}

template <double (*Apply)(double)>
double of_positive(double x) {
  if (x <= 0) {
    evaluation_error(x == 0 ? "float_overflow" : "undefined");
  }
  return Apply(x);
}

double same(double x) { return x; }
double fraction(double x) { return x - std::trunc(x); }
double log_to_base(double base, double x) {
  return of_positive<std::log>(x) / of_positive<std::log>(base);
}

const auto float_table = std::to_array<Function>({
    {"float", 1, unary<same>},
    {"float_integer_part", 1, unary<std::trunc>},
    {"float_fractional_part", 1, unary<fraction>},
    {"sqrt", 1, unary<std::sqrt>},
    {"exp", 1, unary<std::exp>},
    {"log", 1, unary<of_positive<std::log>>},
    {"log2", 1, unary<of_positive<std::log2>>},
    {"log10", 1, unary<of_positive<std::log10>>},
    {"log", 2, binary<log_to_base>},
    {"sin", 1, unary<std::sin>},
    {"cos", 1, unary<std::cos>},
    {"tan", 1, unary<std::tan>},
    {"asin", 1, unary<std::asin>},
    {"acos", 1, unary<std::acos>},
    {"atan", 1, unary<std::atan>},
    {"sinh", 1, unary<std::sinh>},
    {"cosh", 1, unary<std::cosh>},
    {"tanh", 1, unary<std::tanh>},
    {"asinh", 1, unary<std::asinh>},
    {"acosh", 1, unary<std::acosh>},
    {"atanh", 1, unary<std::atanh>},
    {"atan", 2, binary<std::atan2>},
    {"atan2", 2, binary<std::atan2>},
    {"copysign", 2, binary<std::copysign>},
    {"pi", 0, [](In, In, Heap&) { return Number(std::numbers::pi); }},
    {"e", 0, [](In, In, Heap&) { return Number(std::numbers::e); }},
    {"inf", 0, [](In, In, Heap&) { return Number(Limits::infinity()); }},
    {"nan", 0, [](In, In, Heap&) { return Number(Limits::quiet_NaN()); }},
    {"epsilon", 0, [](In, In, Heap&) { return Number(Limits::epsilon()); }},
    {"cputime", 0,
     [](In, In, Heap&) { return Number(static_cast<double>(std::clock()) / CLOCKS_PER_SEC); }},
});

}  // namespace

double checked_float(double result, double x, double y) {
  if (std::isnan(result) && !std::isnan(x) && !std::isnan(y)) {
    evaluation_error("undefined");
  }
  if (std::isinf(result) && std::isfinite(x) && std::isfinite(y)) {
    evaluation_error("float_overflow");
  }
  return result;
}

std::span<const Function> float_functions() { return float_table; }

}  // namespace culprit::prolog
