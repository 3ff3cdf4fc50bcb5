/// UTF-8, the encoding of all text inside the program.
#pragma once

#include <string>
#include <string_view>

namespace culprit {

inline constexpr char32_t max_code_point = 0x10FFFF;

void append_utf8(std::string& text, char32_t code);
/// The character at `position`, which moves past it. A stray byte stands for itself.
char32_t next_utf8(std::string_view text, std::size_t& position);
/// Requires text that is not empty.
char32_t last_utf8(std::string_view text);
std::size_t utf8_length(std::string_view text);
bool is_valid_utf8(std::string_view text);

}  // namespace culprit
