#include "prolog/syntax/characters.hpp"

#include <array>
#include <cwctype>
#include <string_view>

namespace culprit::prolog {
namespace {

constexpr auto ascii_classes = [] {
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

}  // namespace

CharClass class_of(char32_t code) {
  if (code < ascii_classes.size()) {
    return ascii_classes[code];
  }
  if (code == U'\u00A0' || code == U'\uFEFF' || iswspace_l(code, unicode()) != 0) {
    return CharClass::Space;
  }
  if (iswupper_l(code, unicode()) != 0) {
    return CharClass::Upper;
  }
  const bool is_accent = 0x300 <= code && code < 0x370;
  if (is_accent || iswalnum_l(code, unicode()) != 0) {
    return CharClass::Lower;
  }
  return iswpunct_l(code, unicode()) != 0 ? CharClass::Symbol : CharClass::Other;
}

}  // namespace culprit::prolog
