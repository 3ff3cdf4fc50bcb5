/// What the JSON reports share. Only their writers include this.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>

namespace culprit::report {

using Json = nlohmann::ordered_json;

inline constexpr int report_version = 1;

inline std::string dumped(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// To twelve digits, which hides the noise of summing.
inline double tidy(double probability) {
  const double scale = std::pow(10, 11 - std::floor(std::log10(probability)));
  return std::isfinite(scale) ? std::round(probability * scale) / scale : probability;
}

/// Lays the report out with one key, or one item of a list, on each line.
class Layout {
 public:
  Layout() { add("version", report_version); }

  void add(std::string_view key, const Json& value) { start(key) += dumped(value); }

  /// `convert` gives JSON, or its text.
  template <typename Item, typename Convert>
  void add_list(std::string_view key, const std::vector<Item>& items, Convert convert) {
    start(key) += '[';
    for (const Item& item : items) {
      text_ += &item == items.data() ? "\n    " : ",\n    ";
      if constexpr (std::is_same_v<decltype(convert(item)), std::string>) {
        text_ += convert(item);
      } else {
        text_ += dumped(convert(item));
      }
    }
    text_ += items.empty() ? "]" : "\n  ]";
  }

  std::string finish() { return std::move(text_) + "\n}\n"; }

 private:
  std::string& start(std::string_view key) {
    return text_ += (text_.empty() ? "{\n  " : ",\n  ") + dumped(key) + ": ";
  }

  std::string text_;
};

}  // namespace culprit::report
