/// The values of observations, as people and spreadsheets spell them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace culprit::input {

/// `1`, `true`, `yes`, `on` or `high`, or their opposites, in any case.
std::optional<bool> truth_value(std::string_view value);

/// From `12`, `-2.5`, `2,5`, `1e3` or `1/3`, to a whole number or a fraction in lowest terms.
/// Nothing for `1,234`, whose comma may or may not be a decimal one.
std::optional<std::string> exact_number(std::string_view value);

}  // namespace culprit::input
