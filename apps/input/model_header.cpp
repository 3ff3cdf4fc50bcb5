#include "apps/input/model_header.hpp"

#include <fmt/core.h>

namespace culprit::input {

void check_header(const Json& model, std::string_view kind) {
  const Json given = model.at("kind");
  if (prolog::lower_case(prolog::trimmed(given.name())) != kind) {
    given.place().refuse(fmt::format("{} is not a kind of model that can be diagnosed. Use {}.",
                                     in_quotes(given.name()), in_quotes(kind)));
  }
  if (const std::optional<Json> version = model.find("version");
      version && version->number() != model_version) {
    version->place().refuse(fmt::format("this program reads version {}, and not version {}.",
                                        model_version, version->scalar()));
  }
}

std::optional<double> read_prior(const Json& component) {
  const std::optional<Json> prior = component.find("prior");
  if (prior && (prior->number() < 0 || prior->number() >= 1)) {
    component.place().refuse(fmt::format(
        "the prior is {}. It is a probability: at least 0, and less than 1.", prior->scalar()));
  }
  return prior ? std::optional(prior->number()) : std::nullopt;
}

}  // namespace culprit::input
