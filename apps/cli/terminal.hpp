/// A person at a terminal: lines with editing and history, and single keys.
#pragma once

#include <csignal>
#include <optional>
#include <string>

struct editline;
struct history;

namespace culprit::cli {

/// libedit stays behind this header. The history is kept in `~/.culprit_history`.
class Terminal {
 public:
  Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  struct Line {
    enum class Kind : std::uint8_t { Text, Cancelled, End };
    Kind kind;
    std::string text{};
  };
  Line read_line(const std::string& prompt);
  void remember(const std::string& entry);
  /// Without echo, and without waiting for Enter. -1 at the end of the input.
  static int read_key();

 private:
  static char* prompt_of(editline* editor);

  editline* editor_ = nullptr;
  struct history* history_;
  std::optional<std::string> history_file_;
  std::string prompt_;
  struct sigaction old_action_ {};
};

}  // namespace culprit::cli
