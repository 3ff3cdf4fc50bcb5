/// The classes of characters in Prolog text.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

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

inline constexpr auto ascii_classes = [] {
  std::array<CharClass, 128> classes{};
  classes.fill(CharClass::Other);
  const auto assign = [&](std::string_view members, CharClass kind) {
    for (const char member : members) {
      classes[static_cast<unsigned char>(member)] = kind;
    }
  };
  assign(" \t\n\r\v\f", CharClass::Space);
  assign("0123456789", CharClass::Digit);
  assign("abcdefghijklmnopqrstuvwxyz", CharClass::Lower);
  assign("ABCDEFGHIJKLMNOPQRSTUVWXYZ_", CharClass::Upper);
  assign("+-*/\\^<>=~:.?@#&$", CharClass::Symbol);
  return classes;
}();

CharClass class_beyond_ascii(char32_t code);
inline CharClass class_of(char32_t code) {
  return code < ascii_classes.size() ? ascii_classes[code] : class_beyond_ascii(code);
}

inline bool is_ascii_alphanumeric(char byte) {
  static constexpr auto members = [] {
    std::array<bool, 256> table{};
    for (std::size_t code = 0; code < ascii_classes.size(); ++code) {
      table[code] =
          CharClass::Digit <= ascii_classes[code] && ascii_classes[code] <= CharClass::Upper;
    }
    return table;
  }();
  return members[static_cast<unsigned char>(byte)];
}

inline bool is_alphanumeric(char32_t code) {
  const CharClass kind = class_of(code);
  return kind == CharClass::Digit || kind == CharClass::Lower || kind == CharClass::Upper;
}

}  // namespace culprit::prolog
