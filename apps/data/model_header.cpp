#include "apps/data/model_header.hpp"

#include <fmt/format.h>

namespace culprit::data {

std::string read_header(const Json& model, const std::string& fallback) {
  if (const std::optional<Json> version = model.find("version");
      version && version->number() != model_version) {
    version->place().refuse(fmt::format("this program reads version {}, and not version {}.",
                                        model_version, version->scalar()));
  }
  const std::optional<Json> name = model.find("name");
  return name && !name->scalar().empty() ? name->scalar() : fallback;
}

ModelText::ModelText(std::string_view kind, std::string_view name)
    : text_("{\n  \"kind\": " + quoted_json(kind)) {
  add("version", std::to_string(model_version));
  add("name", quoted_json(name));
}

void ModelText::add(std::string_view key, std::string_view value) {
  text_ += fmt::format(",\n  \"{}\": {}", key, value);
}

void ModelText::add_list(std::string_view key, const std::vector<std::string>& items) {
  add(key, items.empty() ? "[]" : fmt::format("[\n    {}\n  ]", fmt::join(items, ",\n    ")));
}

std::string prior_text(std::optional<double> prior) {
  return prior ? fmt::format(", \"prior\": {}", *prior) : "";
}

std::optional<double> read_prior(const Json& component) {
  const std::optional<Json> prior = component.find("prior");
  if (prior && (prior->number() < 0 || prior->number() >= 1)) {
    component.place().refuse(fmt::format(
        "the prior is {}. It is a probability: at least 0, and less than 1.", prior->scalar()));
  }
  return prior ? std::optional(prior->number()) : std::nullopt;
}

}  // namespace culprit::data
