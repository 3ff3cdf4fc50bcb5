/// The few kinds of options that the commands have, on CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <charconv>
#include <optional>
#include <span>

namespace culprit::cli {

/// An option that takes one of a few words. `choose` gets the place of the word.
inline CLI::Option* add_word(CLI::App& app, const std::string& name,
                             std::span<const std::string_view> choices,
                             const std::function<void(std::size_t)>& choose,
                             const std::string& help) {
  const std::vector<std::string> words(choices.begin(), choices.end());
  const auto take = [=](const std::string& word) {
    choose(static_cast<std::size_t>(std::ranges::find(words, word) - words.begin()));
  };
  return app.add_option_function<std::string>(name, take, help)
      ->check(CLI::IsMember(words).description(""))
      ->type_name(CLI::detail::join(words, "|"));
}

/// The same, for words in the order of an enumeration.
template <typename Choice>
void add_choice(CLI::App& app, const std::string& name, Choice& value,
                std::span<const std::string_view> words, const std::string& help) {
  add_word(
      app, name, words, [&value](std::size_t place) { value = static_cast<Choice>(place); }, help);
}

inline void add_output_file(CLI::App& app, std::optional<std::string>& file,
                            const std::string& what) {
  app.add_option_function<std::string>(
         "-o,--output",
         [&file](const std::string& path) {
           file = path == "-" ? std::nullopt : std::optional(path);
         },
         "Write " + what + " here; - is standard output")
      ->type_name("FILE");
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
