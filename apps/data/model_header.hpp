/// What every JSON model has, whatever its kind.
#pragma once

#include "apps/data/json.hpp"

namespace culprit::data {

inline constexpr int model_version = 1;
inline constexpr double default_prior = 0.01;

/// Refuses a model of a version that is newer than this program. Gives its name, or `fallback`.
std::string read_header(const Json& model, const std::string& fallback);

/// Writes a model with one item of a list on each line.
class ModelText {
 public:
  ModelText(std::string_view kind, std::string_view name);

  /// The value and the items are JSON text.
  void add(std::string_view key, std::string_view value);
  void add_list(std::string_view key, const std::vector<std::string>& items);
  std::string finish() { return std::move(text_) + "\n}\n"; }

 private:
  std::string text_;
};
/// `, "prior": 0.02`, or nothing.
std::string prior_text(std::optional<double> prior);

/// The `"prior"` of a component, if it has one.
std::optional<double> read_prior(const Json& component);

}  // namespace culprit::data
