/// The classes of characters in Prolog text.
#pragma once

#include <cstdint>

#include "base/letter_case.hpp"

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

}  // namespace culprit::prolog
