#include "base/warning_log.hpp"

#include <algorithm>
#include <utility>

namespace culprit {

Warn WarningLog::warn() {
  return [this](const std::string& message) { stream_ << message << '\n'; };
}

std::vector<std::string> WarningLog::warnings() const {
  std::vector<std::string> all = kept_;
  if (left_out_ > 0) {
    all.push_back("warning: there are " + std::to_string(left_out_) + " more warnings.");
  }
  return all;
}

void WarningLog::clear() {
  kept_.clear();
  left_out_ = 0;
}

std::streamsize WarningLog::xsputn(const char* text, std::streamsize size) {
  constexpr std::size_t longest_line = 2000;
  if (onward_ != nullptr) {
    onward_->write(text, size);
  }
  for (const char letter : std::string_view(text, static_cast<std::size_t>(size))) {
    if (letter == '\n') {
      end_line();
    } else if (line_.size() < longest_line) {
      line_ += letter;
    }
  }
  return size;
}

int WarningLog::overflow(int letter) {
  const auto byte = static_cast<char>(letter);
  xsputn(&byte, letter == traits_type::eof() ? 0 : 1);
  return traits_type::not_eof(letter);
}

int WarningLog::sync() {
  if (onward_ != nullptr) {
    onward_->flush();
  }
  return 0;
}

void WarningLog::end_line() {
  constexpr std::size_t most_kept = 200;
  std::string line = std::exchange(line_, {});
  const bool is_warning =
      line.starts_with("warning: ") || line.find(": warning: ") != std::string::npos;
  if (!is_warning || std::ranges::find(kept_, line) != kept_.end()) {
    return;
  }
  if (kept_.size() < most_kept) {
    kept_.push_back(std::move(line));
  } else {
    ++left_out_;
  }
}

}  // namespace culprit
