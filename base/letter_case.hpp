/// Upper and lower case in all of Unicode, whatever the user's locale is.
#pragma once

#include <clocale>

namespace culprit {

/// The C library's Unicode tables, for functions such as `iswalnum_l`.
locale_t unicode();

char32_t to_upper(char32_t code);
char32_t to_lower(char32_t code);

}  // namespace culprit
