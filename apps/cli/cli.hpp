/// The command line. This is the only layer that prints, and that chooses an exit code.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "base/watchdog.hpp"

namespace culprit::cli {

enum class Exit : int {
  Answered = 0,
  NoAnswer = 1,                 ///< The goal failed, or nothing explains the observations.
  BadInput = 2,                 ///< Also bad usage, and an uncaught error.
  Stopped = exit_when_stopped,  ///< By time, memory or Ctrl-C.
};

struct Console {
  std::istream& input;
  std::ostream& output;
  std::ostream& messages;
  bool is_whole_process = false;  ///< It ends with the command, so memory need not be freed.
  bool is_terminal = false;  ///< The input and output are the process's own, and a person is there.
};

/// Runs a command line, given without the program's name, and gives the exit code.
int run(const std::vector<std::string>& arguments, const Console& console);

}  // namespace culprit::cli
