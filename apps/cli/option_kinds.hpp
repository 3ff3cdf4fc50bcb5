/// The few kinds of options that the commands have, on CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <charconv>
#include <optional>

namespace culprit::cli {

/// An option that takes one of a few words.
template <typename Value>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Value& value,
                        const std::vector<std::pair<std::string, Value>>& choices,
                        const std::string& help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& [word, meaning] : choices) {
    words.push_back(word);
  }
  const auto choose = [&value, choices](const std::string& chosen) {
    for (const auto& [word, meaning] : choices) {
      value = word == chosen ? meaning : value;
    }
  };
  return app.add_option_function<std::string>(name, choose, help)
      ->check(CLI::IsMember(words).description(""))
      ->type_name(CLI::detail::join(words, "|"));
}

inline void add_text(CLI::App& app, const std::string& name, std::optional<std::string>& value,
                     const std::string& type, const std::string& help) {
  app.add_option_function<std::string>(
         name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
}

inline void add_repeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                         const std::string& type, const std::string& help) {
  app.add_option(name, values, help + " (may be repeated)")
      ->type_name(type)
      ->allow_extra_args(false);
}

template <typename Number>
CLI::Validator at_least(Number least, const std::string& what) {
  const auto check = [=](const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool is_good = error == std::errc() && end == text.data() + text.size() && value >= least;
    return is_good ? "" : "expected " + what + ", found \"" + text + "\"";
  };
  return {check, ""};
}

/// CLI11 would read 010 as octal.
inline CLI::Validator decimal() {
  const auto strip = [](std::string& text) {
    text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
    return std::string();
  };
  return {strip, ""};
}

inline CLI::Option* add_count(CLI::App& app, const std::string& name, std::size_t& count,
                              const std::string& help) {
  return app.add_option(name, count, help)
      ->type_name("N")
      ->capture_default_str()
      ->transform(decimal())
      ->check(at_least(std::size_t{0}, "a whole number"));
}

}  // namespace culprit::cli
