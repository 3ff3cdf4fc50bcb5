/// The classes of characters in Prolog text.
#pragma once

#include <cstdint>

namespace culprit::prolog {

enum class CharClass : std::uint8_t {
  Space,
  Digit,
  Lower,  ///< Also letters that have no case.
  Upper,  ///< Also the underscore.
  Symbol,
  Other,  ///< Brackets, quotes, control characters and `! , ; | %`.
};

CharClass class_of(char32_t code);

inline bool is_alphanumeric(char32_t code) {
  const CharClass kind = class_of(code);
  return kind == CharClass::Digit || kind == CharClass::Lower || kind == CharClass::Upper;
}

char32_t to_upper(char32_t code);
char32_t to_lower(char32_t code);

}  // namespace culprit::prolog
