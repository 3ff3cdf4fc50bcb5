/// What the reports for people share.
#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

namespace culprit::report {

template <typename Item>
std::span<const Item> first(const std::vector<Item>& items, std::size_t most) {
  return std::span(items).first(std::min(most, items.size()));
}

/// `1 gate` or `2 gates`
std::string counted(std::size_t count, std::string_view noun);
/// `a, b and c`
std::string listed(std::span<const std::string> names, std::string_view last = " and");
/// The same for the first few, with how many more there are.
std::string some_of(const std::vector<std::string>& names, std::size_t most = 6,
                    std::string_view last = " and");
/// It says 100% and 0% only when that is so.
std::string percent(double probability);

/// Without control characters: names come from files, and must not steer a terminal.
std::string printable(std::string text);

class Text {
 public:
  template <typename... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }
  std::string finish() { return printable(std::move(text_)); }

 private:
  std::string text_;
};

}  // namespace culprit::report
