/// Where in a user's file something stands, for messages.
#pragma once

#include <string>
#include <string_view>

#include "base/text_file.hpp"

namespace culprit::data {

/// `adder.json: components[3]` or `c17.bench:12`.
struct Place {
  std::string text;

  static Place at_line(std::string_view file, std::size_t line) {
    return {std::string(file) + ":" + std::to_string(line)};
  }
  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(text + ": " + std::string(problem));
  }
  [[nodiscard]] std::string warning(std::string_view problem) const {
    return text + ": warning: " + std::string(problem);
  }
};

/// In quotes, shortened if it is long, and with control characters made visible.
std::string in_quotes(std::string_view text);

}  // namespace culprit::data
