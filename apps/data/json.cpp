#include "apps/data/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "apps/data/values.hpp"
#include "base/spelling.hpp"

namespace culprit::data {

using Kind = JsonValue::Kind;

Place Json::place() const {
  std::string text;
  text.reserve(file_->size() + name_.size() + 32);
  text.append(*file_).append(steps_.empty() && *root_path_ == 0 ? "" : ": ");
  const std::size_t start = text.size();
  text += root_path_;
  const JsonValue* outer = root_;
  for (const std::uint32_t step : steps_) {
    if (outer->kind == Kind::List) {
      text.append("[").append(std::to_string(step)).append("]");
    } else {
      text.append(text.size() == start ? "" : ".").append(outer->keys[step]);
    }
    outer = &outer->items[step];
  }
  if (!name_.empty()) {
    const std::string shown = in_quotes(name_);
    text.append(" (").append(shown, 1, shown.size() - 2).append(")");
  }
  return {std::move(text)};
}

Json Json::known_as(std::string_view name) const {
  Json named = *this;
  named.name_ = name;
  return named;
}

void Json::expected(std::string_view what) const {
  const std::array<std::string, 6> found{
      "null", value_->text, value_->text, in_quotes(value_->text), "a list", "an object"};
  place().refuse(
      fmt::format("expected {}, found {}.", what, found[static_cast<std::size_t>(kind())]));
}

const std::vector<std::string>& Json::keys() const {
  if (kind() != Kind::Object) {
    expected("an object");
  }
  return value_->keys;
}

Json Json::member(std::size_t place) const {
  Json inner = *this;
  inner.value_ = &value_->items[place];
  inner.steps_.push_back(static_cast<std::uint32_t>(place));
  return inner;
}

std::optional<Json> Json::find(std::string_view key) const {
  const auto place =
      static_cast<std::size_t>(std::find(keys().begin(), keys().end(), key) - keys().begin());
  if (place == keys().size() || value_->items[place].kind == Kind::Null) {
    return std::nullopt;
  }
  return member(place);
}

Json Json::at(std::string_view key) const {
  std::optional<Json> found = find(key);
  if (!found) {
    const std::string_view near = nearest_name(key, keys());
    place().refuse(fmt::format(
        "{} is missing.{}", in_quotes(key),
        near.empty() || near == key ? "" : fmt::format(" Is {} meant to be it?", in_quotes(near))));
  }
  return std::move(*found);
}

void Json::warn_of_other_keys(std::initializer_list<const char*> known, const Warn& warn) const {
  for (const std::string& key : keys()) {
    if (std::find(known.begin(), known.end(), key) == known.end()) {
      const std::vector<std::string> names(known.begin(), known.end());
      warn(place().warning(fmt::format("the key {} is unknown, and is passed over.{}",
                                       in_quotes(key), did_you_mean(key, names))));
    }
  }
}

std::vector<Json> Json::items() const {
  if (kind() != Kind::List) {
    expected("a list");
  }
  std::vector<Json> items(value_->items.size(), *this);
  for (std::size_t place = 0; place < items.size(); ++place) {
    items[place].value_ = &value_->items[place];
    items[place].steps_.push_back(static_cast<std::uint32_t>(place));
  }
  return items;
}

const std::string& Json::scalar() const {
  if (kind() == Kind::List || kind() == Kind::Object) {
    expected("a single value");
  }
  return value_->text;
}

const std::string& Json::name() const {
  if ((kind() != Kind::String && kind() != Kind::Number) || value_->text.empty()) {
    expected("a name");
  }
  return value_->text;
}

double Json::number() const {
  const std::string_view text = trimmed(value_->text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || !std::isfinite(number)) {
    expected("a number");
  }
  return number;
}

std::int64_t Json::whole() const {
  const std::optional<std::int64_t> number = whole_number(scalar());
  if (!number) {
    expected(fmt::format("a whole number from 0 to {:.0e}", static_cast<double>(largest_whole)));
  }
  return *number;
}

bool Json::truth() const {
  const std::optional<bool> truth = truth_value(trimmed(scalar()));
  if (!truth) {
    expected("true or false");
  }
  return *truth;
}

std::vector<Json> Json::items_under(std::string_view key) const {
  const std::optional<Json> list = find(key);
  return list ? list->items() : std::vector<Json>();
}

}  // namespace culprit::data
