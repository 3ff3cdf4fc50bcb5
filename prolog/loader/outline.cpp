#include "prolog/loader/outline.hpp"

#include <algorithm>
#include <charconv>

#include "prolog/syntax/characters.hpp"

namespace culprit::prolog {
namespace {

std::string_view leading_name(std::string_view line) {
  if (line[0] == '\'') {
    return line.substr(1, line.find('\'', 1) - 1);
  }
  const bool is_plain = 'a' <= line[0] && line[0] <= 'z';
  return {line.begin(), is_plain ? std::find_if_not(line.begin(), line.end(), is_ascii_alphanumeric)
                                 : line.begin()};
}

}  // namespace

std::vector<Passage> passages_of(std::string_view text) {
  std::vector<Passage> passages;
  std::uint32_t line = 1;
  for (std::string_view rest = text; !rest.empty(); ++line) {
    const char first = rest[0];
    if (first != ' ' && first != '\n' && first != '%') {
      const std::string_view name = leading_name(rest);
      if (passages.empty() || passages.back().name != name) {
        if (!passages.empty()) {
          passages.back().text.remove_suffix(rest.size());
        }
        passages.push_back({name, rest, line});
      }
    }
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  return passages;
}

std::vector<Export> exports_of(std::string_view text) {
  text = text.substr(text.find(":- module("));
  text = text.substr(0, text.find("])."));
  std::vector<Export> exports;
  for (std::size_t slash = text.find('/'); slash != std::string_view::npos;
       slash = text.find('/', slash + 1)) {
    Export next{};
    if (std::from_chars(text.data() + slash + 1, text.data() + text.size(), next.arity).ec !=
        std::errc()) {
      continue;
    }
    const std::size_t end = text[slash - 1] == ')' ? slash - 1 : slash;
    std::size_t start = end;
    while (end == slash ? is_ascii_alphanumeric(text[start - 1]) : text[start - 1] != '(') {
      --start;
    }
    next.name = text.substr(start, end - start);
    exports.push_back(next);
  }
  return exports;
}

}  // namespace culprit::prolog
