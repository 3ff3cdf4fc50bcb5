#include "base/letter_case.hpp"

#include <cwctype>

namespace culprit {

locale_t unicode() {
  static const locale_t tables = [] {
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return utf8 != nullptr ? utf8 : newlocale(LC_CTYPE_MASK, "C", nullptr);
  }();
  return tables;
}

char32_t to_upper(char32_t code) { return towupper_l(code, unicode()); }

char32_t to_lower(char32_t code) { return towlower_l(code, unicode()); }

}  // namespace culprit
