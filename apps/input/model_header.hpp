/// What every JSON model has, whatever its kind.
#pragma once

#include "apps/input/json.hpp"

namespace culprit::input {

inline constexpr int model_version = 1;
inline constexpr double default_prior = 0.01;

/// Refuses a model of another kind, or of a version that is newer than this program.
void check_header(const Json& model, std::string_view kind);

/// The `"prior"` of a component, if it has one.
std::optional<double> read_prior(const Json& component);

}  // namespace culprit::input
