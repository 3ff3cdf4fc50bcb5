#include "prolog/syntax/characters.hpp"

#include <cwctype>

namespace culprit::prolog {

CharClass class_beyond_ascii(char32_t code) {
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
