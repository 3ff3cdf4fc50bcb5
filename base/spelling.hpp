/// Finds the known name that a mistyped one was meant to be.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace culprit {

/// The first of the nearest names, or an empty view when none is near.
std::string_view nearest_name(std::string_view typed, std::span<const std::string> known);

/// ` Did you mean "name"?`, or nothing.
std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace culprit
