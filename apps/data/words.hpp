/// Lines and words, for the formats that are made of them.
#pragma once

#include <string_view>
#include <vector>

namespace culprit::data {

/// `visit` gets each line without its end, and its number from 1.
template <typename Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    visit(line, number);
    start += line.size() + 1;
  }
}

inline std::vector<std::string_view> words_in(std::string_view text,
                                              std::string_view gaps = " \t") {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(gaps); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(gaps, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(gaps, end);
  }
  return words;
}

}  // namespace culprit::data
