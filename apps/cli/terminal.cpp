#include "apps/cli/terminal.hpp"

#include <histedit.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstdlib>

#include "apps/cli/terminal_modes.hpp"

namespace culprit::cli {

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
  const EndingSignals endings;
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
