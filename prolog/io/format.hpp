/// The text that `format/2` writes.
#pragma once

#include <string>

#include "prolog/engine.hpp"

namespace culprit::prolog {

/// Appends to `text`, which is to be written from `column`. If it throws, `text` holds what came
/// before the faulty directive.
void format_into(std::string& text, std::size_t column, std::string_view directives,
                 std::span<const Term> arguments, Engine& engine);

}  // namespace culprit::prolog
