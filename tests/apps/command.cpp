#include "command.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace culprit::test {

std::string diagnoses(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"diagnose", "--format", "json"});
  const Outcome outcome = command(arguments);
  if (outcome.exit == 2) {
    return "exit 2: " + outcome.output + outcome.messages;
  }
  std::vector<std::string> sets;
  const auto report = nlohmann::json::parse(outcome.output);
  for (const nlohmann::json& diagnosis : report.at("diagnoses")) {
    sets.push_back(fmt::format(
        "{{{}}}", fmt::join(diagnosis.at("faults").get<std::vector<std::string>>(), " ")));
  }
  return fmt::format("{}", fmt::join(sets, " "));
}

}  // namespace culprit::test
