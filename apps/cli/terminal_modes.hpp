/// Puts the terminal back as it was, when the process is ended or suspended in the middle of a
/// read.
#pragma once

#include <array>
#include <atomic>
#include <csignal>
#include <thread>

namespace culprit::cli {

/// While it lives, the terminal gives each key at once and shows none. Ctrl-C is a key too.
class KeyMode {
 public:
  KeyMode();
  KeyMode(const KeyMode&) = delete;
  KeyMode& operator=(const KeyMode&) = delete;
  ~KeyMode();

 private:
  static constexpr std::array signals{SIGHUP, SIGQUIT, SIGTERM, SIGTSTP};

  std::array<struct sigaction, signals.size()> old_actions_{};
};

/// Lives while libedit reads a line, and takes from it the signals that end the process. libedit
/// would restore the terminal too, but then sends the signal to the whole process group, which
/// ends a script that started this program.
class EndingSignals {
 public:
  EndingSignals();
  EndingSignals(const EndingSignals&) = delete;
  EndingSignals& operator=(const EndingSignals&) = delete;
  ~EndingSignals();

 private:
  sigset_t old_mask_{};
  std::atomic<bool> is_over_ = false;
  std::thread waiter_;
};

}  // namespace culprit::cli
