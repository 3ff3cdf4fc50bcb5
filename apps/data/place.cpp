#include "apps/data/place.hpp"

#include <fmt/core.h>

#include "base/utf8.hpp"

namespace culprit::data {

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string shown = "\"";
  std::size_t position = 0;
  while (position < std::min(text.size(), longest)) {
    const char32_t code = next_utf8(text, position);
    if (code < ' ' || code == 0x7F) {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned>(code));
    } else {
      append_utf8(shown, code);
    }
  }
  return shown + (position < text.size() ? "...\"" : "\"");
}

}  // namespace culprit::data
