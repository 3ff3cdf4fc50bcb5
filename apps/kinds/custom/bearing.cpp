#include "apps/kinds/custom/bearing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "apps/data/values.hpp"
#include "apps/report/text.hpp"

namespace culprit::custom {
namespace {

using data::in_quotes;

bool is_number(const std::string& text) { return data::exact_number(text).has_value(); }

/// For a reading that makes no difference: what the theory takes instead, in words, or nothing if
/// the reading may well be meant. That is so for a number where the theory compares numbers, and
/// for a word where the theory looks for just one other, as it may for "down" and not for "up".
std::optional<std::string> complaint(const investigation::Quantity& quantity,
                                     const std::string& value, investigation::Examiner& examiner) {
  if (is_number(value) && std::ranges::all_of(quantity.values, is_number)) {
    return std::nullopt;
  }
  std::vector<std::string> taken;
  for (std::size_t place = 0; place < quantity.facts.size(); ++place) {
    if (examiner.bears_on_theory(quantity.facts[place])) {
      taken.push_back(quantity.values[place]);
    }
  }
  const bool takes_numbers = std::ranges::any_of(taken, is_number);
  if (is_number(value) ? taken.empty() || takes_numbers : taken.size() == 1 && !takes_numbers) {
    return std::nullopt;
  }
  return taken.empty() ? "" : fmt::format(" It takes {}.", report::some_of(taken, 6, " or"));
}

}  // namespace

investigation::Diagnoser::Observations meaningful_readings(
    const investigation::Diagnoser::Observations& observations,
    const investigation::Question& question, SystemTheory& theory,
    investigation::Examiner& examiner) {
  constexpr std::size_t most_warnings = 50;
  absl::flat_hash_set<std::string> warned;
  const auto is_news = [&](const std::string& what) {
    return warned.size() < most_warnings && warned.insert(what).second;
  };
  investigation::Diagnoser::Observations kept(observations.size());
  for (std::size_t number = 0; number < observations.size(); ++number) {
    const data::Observation& observation = question.observations[number];
    for (std::size_t place = 0; place < observation.readings.size(); ++place) {
      const std::string& name = question.names[observation.readings[place].name];
      const std::string& value = observation.readings[place].value;
      const investigation::Fact fact = examiner.facts_in(number)[place];
      const bool may_matter = examiner.is_grounded() && examiner.bears_on_theory(fact);
      bool is_strange = false;
      if (const std::string& word = theory.knows(name) ? value : name; !theory.knows(word)) {
        is_strange = true;
        if (is_news(word)) {
          question.warn(observation.place.warning(
              fmt::format("neither the model nor the theory mentions {}.{}", in_quotes(word),
                          theory.did_you_mean(word))));
        }
      } else if (examiner.is_grounded() && !may_matter) {
        const auto advice =
            complaint(theory.quantities.all()[theory.quantities.reading_of(fact).value().quantity],
                      value, examiner);
        is_strange = advice.has_value();
        if (advice && is_news(fmt::format("{}={}", name, value))) {
          question.warn(observation.place.warning(
              fmt::format("the value {} of {} makes no difference to the theory.{}",
                          in_quotes(value), in_quotes(name), *advice)));
        }
      }
      if (may_matter || !is_strange) {
        kept[number].push_back(observations[number][place]);
      }
    }
  }
  return kept;
}

}  // namespace culprit::custom
