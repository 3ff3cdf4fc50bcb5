#include "apps/report/text.hpp"

#include <algorithm>

namespace culprit::report {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> names, std::string_view last) {
  if (names.size() <= 1) {
    return names.empty() ? "" : names.front();
  }
  return fmt::format("{}{} {}", fmt::join(names.first(names.size() - 1), ", "), last, names.back());
}

std::string some_of(const std::vector<std::string>& names, std::size_t most,
                    std::string_view last) {
  return names.size() <= most ? listed(names, last)
                              : fmt::format("{} and {} more", fmt::join(first(names, most), ", "),
                                            names.size() - most);
}

std::string percent(double probability) {
  if (probability < 0.0005) {
    return "<0.1%";
  }
  return probability >= 0.9995 && probability < 1 - 1e-12
             ? ">99.9%"
             : fmt::format("{:.1f}%", 100 * probability);
}

std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c != '\n' && (c & 0xE0) == 0; }, '?');
  return text;
}

}  // namespace culprit::report
