#include "prolog/syntax/plain_facts.hpp"

#include <algorithm>

#include "prolog/syntax/characters.hpp"

namespace culprit::prolog {
namespace {

bool starts_name(char byte) { return 'a' <= byte && byte <= 'z'; }

const char* after_spaces(const char* next) {
  while (*next == ' ') {
    ++next;
  }
  return next;
}

}  // namespace

PlainFacts::PlainFacts(std::string_view text, std::size_t position, Atom name, AtomTable& atoms)
    : text_(text), position_(position), name_(atoms.name(name)), atoms_(atoms) {
  if (name_.empty() || !starts_name(name_[0]) ||
      !std::all_of(name_.begin(), name_.end(), is_ascii_alphanumeric)) {
    name_ = {};
  }
}

[[gnu::always_inline]] inline Term PlainFacts::constant(const char*& next) {
  const char* const start = next;
  if (starts_name(*next)) {
    while (is_ascii_alphanumeric(*next)) {
      ++next;
    }
    return atoms_.intern({start, next});
  }
  if (*next == '\'') {
    do {
      ++next;
    } while (*next != '\'' && *next != '\\' && *next != '\n');
    return *next == '\'' ? atoms_.intern({start + 1, next++}) : Term::none();
  }
  constexpr std::ptrdiff_t most_digits = 18;
  const char* const digits = next += *start == '-' ? 1 : 0;
  std::uint64_t value = 0;
  for (; '0' <= *next && *next <= '9'; ++next) {
    value = value * 10 + static_cast<std::uint64_t>(*next - '0');
  }
  if (next == digits || next - digits > most_digits) {
    return Term::none();
  }
  return Term::integer(static_cast<std::int64_t>(digits == start ? value : 0 - value));
}

bool PlainFacts::next(std::span<Term> args) {
  if (name_.empty() || position_ >= text_.size()) {
    return false;
  }
  const char* next = text_.data() + position_;
  const char* const end = text_.data() + text_.size();
  std::uint32_t lines = lines_;
  for (; next != end && (*next == '\n' || *next == ' '); ++next) {
    lines += *next == '\n' ? 1 : 0;
  }
  if (next == end) {
    return false;
  }
  for (const char letter : name_) {
    if (*next++ != letter) {
      return false;
    }
  }
  char before = '(';
  for (Term& arg : args) {
    if (*next != std::exchange(before, ',')) {
      return false;
    }
    next = after_spaces(next + 1);
    arg = constant(next);
    if (arg.is_none()) {
      return false;
    }
  }
  if (next[0] != ')' || next[1] != '.' || (next[2] != '\n' && next[2] != ' ')) {
    return false;
  }
  position_ = static_cast<std::size_t>(next + 2 - text_.data());
  lines_ = lines;
  return true;
}

}  // namespace culprit::prolog
