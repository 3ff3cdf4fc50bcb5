#include "prolog/syntax/lexer.hpp"

#include <charconv>
#include <limits>
#include <optional>

#include "base/utf8.hpp"
#include "prolog/syntax/characters.hpp"
#include "prolog/term/number.hpp"

namespace culprit::prolog {
namespace {

constexpr int max_base = 36;

/// `max_base` for what is no digit.
int digit_value(char digit) {
  if ('0' <= digit && digit <= '9') {
    return digit - '0';
  }
  const int letter = (digit | 0x20) - 'a';
  return 0 <= letter && letter < 26 ? letter + 10 : max_base;
}

bool is_digit(char digit) { return '0' <= digit && digit <= '9'; }

bool is_punctuation(char byte) {
  static constexpr auto table = [] {
    std::array<bool, 256> members{};
    for (const char member : std::string_view("()[]{},|")) {
      members[static_cast<unsigned char>(member)] = true;
    }
    return members;
  }();
  return table[static_cast<unsigned char>(byte)];
}

/// How many bytes in a row belong, from `start` on. It is quicker than to decode characters.
template <typename Predicate>
[[gnu::always_inline]] inline std::size_t leading_count(std::string_view text, std::size_t start,
                                                        const Predicate& belongs) {
  std::size_t end = start;
  while (end < text.size() && belongs(text[end])) {
    ++end;
  }
  return end - start;
}

Term integer_term(const std::string& digits, int base, Heap& heap) {
  std::int64_t value = 0;
  const bool fits =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base).ec == std::errc();
  return term_of(fits ? Number(value) : narrowed(from_digits(digits, base)), heap);
}

}  // namespace

inline char32_t Lexer::next_character(std::size_t& position) const {
  if (const auto byte = static_cast<unsigned char>(text_[position]); byte < 0x80) [[likely]] {
    ++position;
    return byte;
  }
  std::size_t next = position;  // A copy, so that the caller's can stay in a register.
  const char32_t code = next_utf8(text_, next);
  position = next;
  return code;
}

template <typename Predicate>
[[gnu::always_inline]] inline std::string_view Lexer::take_while(const Predicate& belongs) {
  const std::size_t start = position_;
  std::size_t end = start;
  for (std::size_t next = end; end < text_.size() && belongs(next_character(next));) {
    end = next;
  }
  position_ = end;
  return {text_.data() + start, end - start};
}

bool Lexer::skip_comment() {
  if (peek() == '%' || (position_ == 0 && text_.starts_with("#!"))) {
    position_ = std::min(text_.find('\n', position_), text_.size());
    return true;
  }
  if (peek() != '/' || peek(1) != '*') {
    return false;
  }
  const std::size_t close = text_.find("*/", position_ + 2);
  if (close == std::string_view::npos) {
    throw SyntaxError("end_of_file_in_block_comment", std::exchange(position_, text_.size()));
  }
  position_ = close + 2;
  return true;
}

[[gnu::noinline]] void Lexer::skip_space() {
  do {
    take_while([](char32_t code) { return class_of(code) == CharClass::Space; });
  } while ((peek() == '%' || peek() == '/' || peek() == '#') && skip_comment());
}

inline Term Lexer::read_plain_integer() {
  constexpr std::size_t most_digits = 18;
  std::int64_t value = 0;
  std::size_t length = 0;
  for (; length < most_digits && is_digit(peek(length)); ++length) {
    value = value * 10 + (peek(length) - '0');
  }
  const char after = peek(length);
  if (after == '.' || after == '\'' || is_alphanumeric(static_cast<unsigned char>(after))) {
    return Term::none();
  }
  position_ += length;
  return Term::integer(value);
}

void Lexer::read(Token& token) {
  const std::size_t before = position_;
  token.kind = Token::Kind::Name;
  position_ += leading_count(text_, position_, [](char byte) { return byte == ' '; });
  if (!is_punctuation(peek()) && !is_ascii_alphanumeric(peek())) {
    skip_space();
  }
  token.follows_space = position_ != before;
  token.offset = position_;
  if (is_punctuation(peek())) {
    token.kind = Token::Kind::Punctuation;
    token.text = {&text_[position_++], 1};
  } else {
    read_word(token);
  }
}

[[gnu::noinline]] void Lexer::read_word(Token& token) {
  if (at_end()) {
    token.kind = Token::Kind::EndOfText;
    return;
  }
  std::size_t next = position_;
  switch (const CharClass kind = class_of(next_character(next))) {
    case CharClass::Digit:
      token.kind = Token::Kind::Numeral;
      token.number = read_plain_integer();
      token.number = token.number.is_none() ? read_number() : token.number;
      break;
    case CharClass::Lower:
    case CharClass::Upper:
      token.kind = kind == CharClass::Upper ? Token::Kind::Variable : Token::Kind::Name;
      position_ += leading_count(text_, position_, is_ascii_alphanumeric);
      if (static_cast<unsigned char>(peek()) >= 0x80) {
        take_while([](char32_t code) { return is_alphanumeric(code); });
      }
      token.text = {&text_[token.offset], position_ - token.offset};
      break;
    case CharClass::Symbol:
      token.text = take_while([](char32_t code) { return class_of(code) == CharClass::Symbol; });
      if (token.text == "." &&
          (at_end() || peek() == '%' || class_of(next_character(next)) == CharClass::Space)) {
        token.kind = Token::Kind::FullStop;
      }
      break;
    default:
      read_other(token);
  }
}

void Lexer::read_other(Token& token) {
  const char32_t code = next_utf8(text_, position_);
  const char first = text_[token.offset];
  token.text = text_.substr(token.offset, 1);
  if (code == '\'' || code == '"' || code == '`') {
    read_quoted(token, first);
    token.text = token.unquoted;
  } else if (code != '!' && code != ';') {
    throw SyntaxError("illegal_character", token.offset);
  }
}

void Lexer::read_quoted(Token& token, char quote) {
  using Kind = Token::Kind;
  token.kind =
      quote == '\'' ? Kind::QuotedName : (quote == '"' ? Kind::DoubleQuoted : Kind::BackQuoted);
  token.unquoted.clear();
  // A bad escape waits for the closing quote, so that reading goes on outside the quotes.
  std::optional<SyntaxError> bad_escape;
  while (!at_end()) {
    const char next = text_[position_++];
    if (next == '\\') {
      try {
        read_escape(token.unquoted);
      } catch (const SyntaxError& error) {
        bad_escape = bad_escape.value_or(error);
      }
    } else if (next != quote) {
      token.unquoted += next;
    } else if (peek() == quote) {
      token.unquoted += text_[position_++];
    } else if (bad_escape) {
      throw SyntaxError(*bad_escape);
    } else {
      return;
    }
  }
  position_ = token.offset + 1;
  throw SyntaxError("end_of_file_in_quoted", token.offset);
}

void Lexer::read_escape(std::string& text) {
  constexpr std::string_view letters = "abfnrtves\\'\"`";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\x1B \\'\"`";
  const char letter = peek();
  if (digit_value(letter) < 8 || letter == 'x') {
    position_ += letter == 'x' ? 1 : 0;
    append_utf8(text, read_code(letter == 'x' ? 16 : 8, text_.size()));
    position_ += peek() == '\\' ? 1 : 0;
  } else if (letter == 'u' || letter == 'U') {
    ++position_;
    append_utf8(text, read_code(16, letter == 'u' ? 4 : 8));
  } else if (letter == '\n' || letter == 'c') {
    ++position_;
    take_while([&](char32_t code) { return letter == 'c' && class_of(code) == CharClass::Space; });
  } else if (const std::size_t place = letters.find(letter); place != std::string_view::npos) {
    ++position_;
    text += meanings[place];
  } else {
    throw SyntaxError("undefined_char_escape", position_ - 1);
  }
}

char32_t Lexer::read_code(int base, std::size_t most_digits) {
  const std::size_t start = position_;
  int code = 0;
  for (; position_ - start < most_digits && digit_value(peek()) < base; ++position_) {
    code = code * base + digit_value(peek());
    if (code > static_cast<int>(max_code_point)) {
      throw SyntaxError("illegal_character_code", start);
    }
  }
  if (position_ == start) {
    throw SyntaxError("undefined_char_escape", start);
  }
  return static_cast<char32_t>(code);
}

std::string Lexer::read_digits(int base) {
  std::string digits;
  while (digit_value(peek()) < base) {
    digits += text_[position_++];
    position_ += peek() == '_' && digit_value(peek(1)) < base ? 1 : 0;
  }
  return digits;
}

Term Lexer::read_number() {
  const std::size_t start = position_;
  if (peek() == '0' && peek(1) == '\'') {
    return read_character_code();
  }
  const int prefixed_base = peek(1) == 'x' ? 16 : (peek(1) == 'o' ? 8 : (peek(1) == 'b' ? 2 : 0));
  if (peek() == '0' && digit_value(peek(2)) < prefixed_base) {
    position_ += 2;
    return integer_term(read_digits(prefixed_base), prefixed_base, heap_);
  }
  const std::string digits = read_digits(10);
  if (peek() == '\'' && digits.size() <= 2) {
    const int base = std::stoi(digits);
    if (2 <= base && base <= max_base && digit_value(peek(1)) < base) {
      ++position_;
      return integer_term(read_digits(base), base, heap_);
    }
  }
  if (peek() == 'r' && is_digit(peek(1))) {
    ++position_;
    const mpz_class denominator = from_digits(read_digits(10));
    if (denominator == 0) {
      throw SyntaxError("illegal_number", start);
    }
    return term_of(narrowed(mpq_class(from_digits(digits), denominator)), heap_);
  }
  const Term floating = read_float(start);
  return floating.is_none() ? integer_term(digits, 10, heap_) : floating;
}

/// Reads on after the first digits, or gives `Term::none()` if no float follows.
Term Lexer::read_float(std::size_t start) {
  const std::size_t whole_end = position_;
  const auto skip_digits = [&] { take_while([](char32_t c) { return '0' <= c && c <= '9'; }); };
  if (peek() == '.' && is_digit(peek(1))) {
    ++position_;
    skip_digits();
    if (const std::string_view word = text_.substr(position_, 3); word == "Inf" || word == "NaN") {
      position_ += word.size();
      using Limits = std::numeric_limits<double>;
      return heap_.floating(word == "Inf" ? Limits::infinity() : Limits::quiet_NaN());
    }
  }
  const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
    position_ += 1 + sign;
    skip_digits();
  }
  if (position_ == whole_end) {
    return Term::none();
  }
  double value = 0;
  const char* end = text_.data() + position_;
  const auto [stop, error] = std::from_chars(text_.data() + start, end, value);
  if (error != std::errc() || stop != end) {
    throw SyntaxError("illegal_number", start);
  }
  return heap_.floating(value);
}

Term Lexer::read_character_code() {
  const std::size_t start = position_;
  position_ += 2;
  std::string character;
  if (peek() == '\\') {
    ++position_;
    read_escape(character);
  } else if (!at_end()) {
    position_ += peek() == '\'' && peek(1) == '\'' ? 1 : 0;
    append_utf8(character, next_utf8(text_, position_));
  }
  if (character.empty()) {
    throw SyntaxError("illegal_number", start);
  }
  return Term::integer(last_utf8(character));
}

}  // namespace culprit::prolog
