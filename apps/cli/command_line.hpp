/// What the user asked for. CLI11 stays behind this header.
#pragma once

#include <optional>
#include <variant>

#include "apps/abduce/question.hpp"
#include "apps/cli/cli.hpp"
#include "apps/cli/watchdog.hpp"

namespace culprit::cli {

struct TopLevelCommand {
  std::vector<std::string> files;
  bool traces = false;
};

struct CheckCommand {
  std::vector<std::string> files;
  bool checks_confluence = false;
};

struct RunCommand {
  std::vector<std::string> files;
  std::vector<std::string> goals;
  bool traces = false;
  bool profiles = false;
  bool explains_failure = false;
};

struct Output {
  bool as_json = false;
  std::optional<std::string> file;
};

struct AbduceCommand {
  std::vector<std::string> files;
  abduce::Question question{.selection = {.limit = 20}};
  Output output;
};

struct DiagnoseCommand {
  std::string model;
  std::optional<std::string> observations;
  std::vector<std::string> ignored;
  std::optional<std::string> theory;
  std::vector<std::string> rules;
  std::optional<std::string> faults;
  bool trusts_passing = false;
  abduction::Selection selection{.limit = 20};
  abduction::Method method = abduction::Method::Auto;
  Output output;
};

struct TheoryCommand {
  std::string kind;
};

struct Request {
  std::variant<TopLevelCommand, CheckCommand, RunCommand, AbduceCommand, DiagnoseCommand,
               TheoryCommand>
      command;
  Limits limits;
};

/// Gives an exit code if it has dealt with the command line itself: for help, or bad usage.
std::variant<Request, Exit> parse_command_line(const std::vector<std::string>& arguments,
                                               const Console& console);

}  // namespace culprit::cli
