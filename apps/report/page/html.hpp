/// Builds a self-contained page. All text from a user's files goes through `escaped`.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace culprit::report {

/// Cut short if it is very long, and without control characters.
std::string shortened(std::string_view text, std::size_t most = 1000);
/// The same, as text or an attribute's value in HTML or SVG.
std::string escaped(std::string_view text, std::size_t most = 1000);

class Markup {
 public:
  /// The arguments go in as they are.
  template <typename... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }
  /// A list stops here, which keeps every page under 5 MB.
  [[nodiscard]] bool is_full() const { return text_.size() > 1'500'000; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

struct Page {
  std::string subject;  ///< These two are plain text.
  std::string verdict;
  std::vector<std::string> warnings{};
  Markup findings{};
  Markup figure{};  ///< Beside the findings, on a wide screen.
};

std::string to_html(const Page& page);

}  // namespace culprit::report
