#include "apps/cli/terminal_modes.hpp"

#include <termios.h>
#include <unistd.h>

#include <cstdlib>

namespace culprit::cli {
namespace {

termios usual_mode{};
termios key_mode{};
std::atomic<bool> is_in_key_mode = false;

void leave_key_mode() {
  if (is_in_key_mode) {
    tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
  }
}

void intercept_signal(int signal) {
  struct sigaction action {};
  // Inside the handler, the signal then has its default action again.
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER | SA_RESTART);
  action.sa_handler = [](int caught) {
    leave_key_mode();
    raise(caught);
    if (is_in_key_mode) {  // The process was suspended, and goes on.
      intercept_signal(caught);
      tcsetattr(STDIN_FILENO, TCSANOW, &key_mode);
    }
  };
  sigaction(signal, &action, nullptr);
}

}  // namespace

KeyMode::KeyMode() {
  // That is how the watchdog ends a query that waits for a key.
  [[maybe_unused]] static const int once = std::at_quick_exit(leave_key_mode);
  tcgetattr(STDIN_FILENO, &usual_mode);
  key_mode = usual_mode;
  key_mode.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
  key_mode.c_cc[VMIN] = 1;
  key_mode.c_cc[VINTR] = key_mode.c_cc[VQUIT] = _POSIX_VDISABLE;
  is_in_key_mode = true;
  for (std::size_t place = 0; place < signals.size(); ++place) {
    sigaction(signals[place], nullptr, &old_actions_[place]);
    if (old_actions_[place].sa_handler == SIG_DFL) {
      intercept_signal(signals[place]);
    }
  }
  tcsetattr(STDIN_FILENO, TCSANOW, &key_mode);
}

KeyMode::~KeyMode() {
  leave_key_mode();
  is_in_key_mode = false;
  for (std::size_t place = 0; place < signals.size(); ++place) {
    sigaction(signals[place], &old_actions_[place], nullptr);
  }
}

EndingSignals::EndingSignals() {
  termios usual{};
  tcgetattr(STDIN_FILENO, &usual);
  sigset_t endings;
  sigemptyset(&endings);
  for (const int ending : {SIGHUP, SIGQUIT, SIGTERM}) {
    if (struct sigaction action{};
        sigaction(ending, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) {
      sigaddset(&endings, ending);
    }
  }
  // The thread starts with every signal blocked, so that all the others interrupt libedit's read.
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &old_mask_);
  waiter_ = std::thread([this, usual, endings]() mutable {
    sigaddset(&endings, SIGURG);  // It comes from the destructor, and otherwise does nothing.
    for (int caught = 0; !is_over_ && sigwait(&endings, &caught) == 0;) {
      if (caught != SIGURG) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usual);
        std::signal(caught, SIG_DFL);
        pthread_sigmask(SIG_UNBLOCK, &endings, nullptr);
        raise(caught);
      }
    }
  });
  sigorset(&endings, &endings, &old_mask_);
  pthread_sigmask(SIG_SETMASK, &endings, nullptr);
}

EndingSignals::~EndingSignals() {
  is_over_ = true;
  pthread_kill(waiter_.native_handle(), SIGURG);
  waiter_.join();
  pthread_sigmask(SIG_SETMASK, &old_mask_, nullptr);
}

}  // namespace culprit::cli
