/// Runs a command line in this process.
#pragma once

#include <sstream>

#include "apps/cli/cli.hpp"

namespace culprit::test {

inline const std::string half_adder = "models/half_adder.json";
inline const std::string full_adder = "models/full_adder.json";

struct Outcome {
  int exit;
  std::string output;
  std::string messages;
};

inline Outcome command(const std::vector<std::string>& arguments, const std::string& typed = "") {
  std::istringstream input(typed);
  std::ostringstream output;
  std::ostringstream messages;
  const int exit = cli::run(arguments, {input, output, messages});
  return {exit, output.str(), messages.str()};
}

/// Diagnoses, and gives such as `{a} {b c}`; or the exit code and the message if that is 2.
std::string diagnoses(std::vector<std::string> arguments);

}  // namespace culprit::test
