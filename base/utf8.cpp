#include "base/utf8.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace culprit {
namespace {

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

constexpr std::size_t ascii_block = 32;

bool starts_with_ascii_block(std::string_view text) {
  std::array<std::uint64_t, ascii_block / sizeof(std::uint64_t)> words{};
  if (text.size() < ascii_block) {
    return false;
  }
  std::memcpy(words.data(), text.data(), ascii_block);
  return ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0;
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int more = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (int left = more - 1; left >= 0; --left) {
    text += static_cast<char>(0x80 | ((code >> (6 * left)) & 0x3F));
  }
}

char32_t next_utf8(std::string_view text, std::size_t& position) {
  const auto lead = static_cast<unsigned char>(text[position++]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size < 2 || size > 4) {
    return lead;
  }
  const std::string_view rest = text.substr(position, size - 1);
  if (rest.size() != size - 1 || !std::all_of(rest.begin(), rest.end(), is_continuation)) {
    return lead;
  }
  char32_t code = lead & (0x7FU >> size);
  for (const char byte : rest) {
    code = code << 6 | static_cast<char32_t>(byte & 0x3F);
  }
  position += rest.size();
  return code;
}

char32_t last_utf8(std::string_view text) {
  std::size_t position = text.size() - 1;
  while (position > 0 && is_continuation(text[position])) {
    --position;
  }
  return next_utf8(text, position);
}

std::size_t utf8_length(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_continuation));
}

bool is_valid_utf8(std::string_view text) {
  constexpr std::array<char32_t, 5> least_of_size{0, 0, 0x80, 0x800, 0x10000};
  for (std::size_t position = 0; position < text.size();) {
    if (static_cast<unsigned char>(text[position]) < 0x80) {
      position += starts_with_ascii_block(text.substr(position)) ? ascii_block : 1;
      continue;
    }
    const std::size_t start = position;
    const char32_t code = next_utf8(text, position);
    const std::size_t size = position - start;
    const bool is_surrogate = 0xD800 <= code && code < 0xE000;
    if ((size == 1 && code >= 0x80) || code < least_of_size[size] || code > max_code_point ||
        is_surrogate) {
      return false;
    }
  }
  return true;
}

}  // namespace culprit
