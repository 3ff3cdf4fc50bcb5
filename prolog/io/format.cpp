#include "prolog/io/format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/gmp_memory.hpp"
#include "base/utf8.hpp"
#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/database/database.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/number.hpp"

namespace culprit::prolog {
namespace {

[[noreturn]] void format_error(const std::string& problem) { throw Fault("format", {problem}); }

/// `value / 10^decimals`, with `separator` between groups of three digits if it is not empty.
std::string decimal_text(const mpz_class& value, std::size_t decimals, std::string_view separator) {
  std::string digits = digits_of(abs(value));
  digits.insert(0, decimals + 1 - std::min(digits.size(), decimals + 1), '0');
  std::size_t whole = digits.size() - decimals;
  digits.insert(whole, decimals > 0 ? "." : "");
  for (; whole > 3 && !separator.empty(); whole -= 3) {
    digits.insert(whole - 3, separator);
  }
  return (value < 0 ? "-" : "") + digits;
}

std::string fixed_text(const Number& number, std::size_t decimals) {
  if (is_float(number)) {
    return fmt::format("{:.{}f}", as_float(number), decimals);
  }
  const mpq_class value = as_rational(number);
  require_gmp_room(GmpWork::Multiplying, mpz_sizeinbase(value.get_num_mpz_t(), 2) + 4 * decimals);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, decimals);
  const mpq_class scaled = value * scale;
  return decimal_text(mpz_class(scaled + mpq_class(sgn(scaled), 2)), decimals, "");
}

/// As `%e` or `%g` of C, also for an exact number that is too large for a float.
std::string scientific_text(const Number& number, char style, std::size_t digits) {
  if (const double value = as_float(number); is_float(number) || std::isfinite(value)) {
    return style == 'e' ? fmt::format("{:.{}e}", value, digits)
                        : fmt::format("{:.{}g}", value, digits);
  }
  const std::size_t bits = 4 * digits + 64;
  std::string text(digits + 32, '\0');
  require_gmp_room(GmpWork::Multiplying, bits);
  const mpf_class value(as_rational(number), bits);
  text.resize(static_cast<std::size_t>(gmp_snprintf(text.data(), text.size(),
                                                    style == 'e' ? "%.*Fe" : "%.*Fg",
                                                    static_cast<int>(digits), value.get_mpf_t())));
  return text;
}

class Formatter {
 public:
  Formatter(std::string& text, std::size_t column, std::span<const Term> arguments, Engine& engine)
      : text_(text), arguments_(arguments), engine_(engine), segment_column_(column) {}

  void run(std::string_view directives) {
    for (std::size_t position = 0; position < directives.size();) {
      if (directives[position++] != '~') {
        text_ += directives[position - 1];
        continue;
      }
      const std::optional<std::size_t> count = read_count(directives, position);
      position += directives.substr(position).starts_with(':') ? 1 : 0;
      if (position == directives.size()) {
        format_error("truncated format specification");
      }
      perform(directives[position++], count);
    }
    if (!arguments_.empty()) {
      format_error("too many arguments");
    }
  }

 private:
  struct Fill {
    std::size_t offset;
    char32_t code;
  };
  static constexpr std::size_t largest_count = 100'000'000;

  std::optional<std::size_t> read_count(std::string_view directives, std::size_t& position) {
    const std::string_view rest = directives.substr(position);
    if (rest.starts_with('*')) {
      ++position;
      const Term count = next();
      if (!count.is_small() || count.index() > largest_count) {
        format_error("no or negative integer for `*' argument");
      }
      return count.index();
    }
    if (rest.starts_with('`') && rest.size() > 1) {
      return next_utf8(directives, ++position);
    }
    std::optional<std::size_t> count;
    for (; position < directives.size() && std::isdigit(directives[position] & 0xFF); ++position) {
      count = 10 * count.value_or(0) + static_cast<std::size_t>(directives[position] - '0');
      if (*count > largest_count) {
        format_error("argument overflow");
      }
    }
    return count;
  }

  Term next() {
    if (arguments_.empty()) {
      format_error("too few arguments");
    }
    return std::exchange(arguments_, arguments_.subspan(1)).front();
  }
  Number next_number() { return number_of(engine_.evaluator().evaluate(next())); }
  mpz_class next_integer() {
    const Term term = next();
    if (!term.is_integer()) {
      term.is_variable() ? instantiation_error() : throw Fault("format_argument_type", {"d", term});
    }
    return as_big(number_of(term));
  }

  void perform(char directive, std::optional<std::size_t> count) {
    const Syntax& syntax = engine_.syntax();
    switch (directive) {
      case 'w':
        text_ += write_term(next(), syntax);
        break;
      case 'q':
        text_ += quoted_text(next(), syntax);
        break;
      case 'k':
        write_by("write_canonical", {next()});
        break;
      case 'p':
        write_by("print", {next()});
        break;
      case 'W':
        write_by("write_term", {next(), next()});
        break;
      case '@':
        write_by("ignore", {engine_.heap().compound(":"_atom, {"user"_atom, next()})});
        break;
      case 'a':
      case 's':
        text_ +=
            directive == 'a' ? atomic_text(next(), syntax.atoms) : any_text(next(), syntax.atoms);
        break;
      case 'c':
        append(last_utf8(list_text(engine_.heap().cons(next(), "[]"_atom), syntax.atoms)),
               count.value_or(1));
        break;
      case 'i':
        next();
        break;
      case 'n':
        append('\n', count.value_or(1));
        break;
      case 'N':
        append('\n', column() == 0 ? 0 : 1);
        break;
      case '~':
        text_ += '~';
        break;
      case 't':
        fills_.push_back({text_.size(), static_cast<char32_t>(count.value_or(' '))});
        break;
      case '|':
        stop_at(count.value_or(column()));
        break;
      case '+':
        forget_finished_lines();
        stop_at(segment_column_ + count.value_or(8));
        break;
      default:
        text_ += number_text(directive, count);
    }
  }

  std::string number_text(char directive, std::optional<std::size_t> count) {
    switch (directive) {
      case 'd':
      case 'D':
        return decimal_text(next_integer(), count.value_or(0), directive == 'D' ? "," : "");
      case 'I':
        return decimal_text(next_integer(), 0, "_");
      case 'f':
        return fixed_text(next_number(), count.value_or(6));
      case 'e':
        return scientific_text(next_number(), 'e', count.value_or(6));
      case 'g':
        return scientific_text(next_number(), 'g', count.value_or(6));
      case 'r':
      case 'R':
        if (count < 2 || count > 36) {
          format_error("r,R requires radix specifier");
        }
        return digits_of(next_integer(), static_cast<int>(*count) * (directive == 'R' ? -1 : 1));
      default:
        format_error(std::string("Unknown directive: ~") + directive);
    }
  }

  void append(char32_t code, std::size_t times) {
    for (; times > 0; --times) {
      append_utf8(text_, code);
    }
  }

  /// Appends what a goal writes.
  void write_by(std::string_view name, std::initializer_list<Term> args) {
    const Term written = engine_.heap().variable();
    const Term goal = engine_.compound(
        "with_output_to", {engine_.compound("string", {written}), engine_.compound(name, args)});
    Query query(engine_, goal, engine_.database().system());
    if (query.next()) {
      text_ += written.deref().string();
    }
  }

  [[nodiscard]] std::size_t column() const {
    return column_after(std::string_view(text_).substr(segment_start_), segment_column_);
  }

  void forget_finished_lines() {
    if (const std::size_t newline = text_.rfind('\n');
        newline != std::string::npos && newline >= segment_start_) {
      segment_start_ = newline + 1;
      segment_column_ = 0;
      std::erase_if(fills_, [&](const Fill& fill) { return fill.offset < segment_start_; });
    }
  }

  /// Pads the text since the last stop at its fill points, or else on its right.
  void stop_at(std::size_t stop) {
    forget_finished_lines();
    const std::size_t reached = column();
    const std::size_t missing = stop - std::min(stop, reached);
    if (fills_.empty()) {
      fills_.push_back({text_.size(), ' '});
    }
    for (std::size_t place = fills_.size(); place-- > 0;) {
      const bool takes_leftover = fills_.size() - place <= missing % fills_.size();
      const std::string rest = text_.substr(fills_[place].offset);
      text_.resize(fills_[place].offset);
      append(fills_[place].code, missing / fills_.size() + (takes_leftover ? 1 : 0));
      text_ += rest;
    }
    fills_.clear();
    segment_start_ = text_.size();
    segment_column_ = reached + missing;
  }

  std::string& text_;
  std::span<const Term> arguments_;
  Engine& engine_;
  std::vector<Fill> fills_;
  std::size_t segment_start_ = 0;
  std::size_t segment_column_;
};

}  // namespace

void format_into(std::string& text, std::size_t column, std::string_view directives,
                 std::span<const Term> arguments, Engine& engine) {
  Formatter(text, column, arguments, engine).run(directives);
}

}  // namespace culprit::prolog
