#include "apps/cli/terminal.hpp"

#include <histedit.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <clocale>
#include <cstdlib>

namespace culprit::cli {
namespace {

/// While it lives, the terminal gives each key at once and shows none. The terminal is put back
/// whenever a signal or the watchdog ends or suspends the process. libedit does the same for lines.
class KeyMode {
 public:
  KeyMode() {
    [[maybe_unused]] static const int once = std::at_quick_exit(leave);
    tcgetattr(STDIN_FILENO, &usual);
    single_keys = usual;
    single_keys.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    single_keys.c_cc[VMIN] = 1;
    single_keys.c_cc[VINTR] = single_keys.c_cc[VQUIT] = _POSIX_VDISABLE;  // Ctrl-C is a key too.
    is_on = true;
    for (std::size_t place = 0; place < signals.size(); ++place) {
      sigaction(signals[place], nullptr, &old_actions_[place]);
      if (old_actions_[place].sa_handler == SIG_DFL) {
        intercept(signals[place]);
      }
    }
    tcsetattr(STDIN_FILENO, TCSANOW, &single_keys);
  }
  KeyMode(const KeyMode&) = delete;
  KeyMode& operator=(const KeyMode&) = delete;
  ~KeyMode() {
    leave();
    is_on = false;
    for (std::size_t place = 0; place < signals.size(); ++place) {
      sigaction(signals[place], &old_actions_[place], nullptr);
    }
  }

 private:
  static constexpr std::array signals{SIGHUP, SIGQUIT, SIGTERM, SIGTSTP};

  static void leave() {
    if (is_on) {
      tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    }
  }

  static void intercept(int signal) {
    struct sigaction action {};
    action.sa_handler = pass_on;
    // Inside the handler, the signal then has its default action again.
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER | SA_RESTART);
    sigaction(signal, &action, nullptr);
  }

  static void pass_on(int signal) {
    leave();
    raise(signal);
    if (is_on) {  // The process was suspended, and goes on.
      intercept(signal);
      tcsetattr(STDIN_FILENO, TCSANOW, &single_keys);
    }
  }

  static inline termios usual{};
  static inline termios single_keys{};
  static inline std::atomic<bool> is_on = false;
  std::array<struct sigaction, signals.size()> old_actions_{};
};

}  // namespace

Terminal::Terminal() : history_(history_init()) {
  constexpr int history_size = 1000;
  // libedit decodes by the locale, and all text here is UTF-8.
  std::setlocale(LC_CTYPE, "C.UTF-8");
  editor_ = el_init("culprit", stdin, stdout, stderr);
  HistEvent event;
  ::history(history_, &event, H_SETSIZE, history_size);
  ::history(history_, &event, H_SETUNIQUE, 1);
  if (const char* home = std::getenv("HOME")) {
    history_file_ = std::string(home) + "/.culprit_history";
    ::history(history_, &event, H_LOAD, history_file_->c_str());
  }
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_PROMPT, prompt_of);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_HIST, ::history, history_);
  el_set(editor_, EL_SIGNAL, 1);
  el_source(editor_, nullptr);

  // With a handler that does nothing, Ctrl-C just ends the read that is under way.
  struct sigaction action {};
  action.sa_handler = [](int) {};
  sigaction(SIGINT, &action, &old_action_);
}

Terminal::~Terminal() {
  sigaction(SIGINT, &old_action_, nullptr);
  el_end(editor_);
  history_end(history_);
}

char* Terminal::prompt_of(editline* editor) {
  Terminal* terminal = nullptr;
  el_get(editor, EL_CLIENTDATA, &terminal);
  return terminal->prompt_.data();
}

Terminal::Line Terminal::read_line(const std::string& prompt) {
  prompt_ = prompt;
  el_resize(editor_);
  int size = 0;
  errno = 0;
  if (const char* text = el_gets(editor_, &size)) {
    return {Line::Kind::Text, text};
  }
  return {size < 0 && errno == EINTR ? Line::Kind::Cancelled : Line::Kind::End};
}

void Terminal::remember(const std::string& entry) {
  HistEvent event;
  ::history(history_, &event, H_ENTER, entry.c_str());
  if (history_file_) {
    ::history(history_, &event, H_SAVE, history_file_->c_str());
  }
}

int Terminal::read_key() {
  const KeyMode mode;
  unsigned char key = 0;
  return read(STDIN_FILENO, &key, 1) == 1 ? key : -1;
}

}  // namespace culprit::cli
