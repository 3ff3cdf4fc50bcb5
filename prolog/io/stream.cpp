#include "prolog/io/stream.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/utf8.hpp"
#include "prolog/term/fault.hpp"

namespace culprit::prolog {

std::size_t column_after(std::string_view text, std::size_t column) {
  for (const char byte : text) {
    if (byte == '\n' || byte == '\r') {
      column = 0;
    } else if (byte == '\t') {
      column = (column | 7) + 1;
    } else if ((byte & 0xC0) != 0x80) {
      ++column;
    }
  }
  return column;
}

Stream::Stream(std::istream* input) : input_(input), mode_(Mode::Read) {}

Stream::Stream(std::ostream* output) : output_(output), mode_(Mode::Append) {}

Stream::~Stream() = default;

std::unique_ptr<Stream> Stream::open_file(const std::string& path, Mode mode) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    errno = EISDIR;
    return nullptr;
  }
  const auto flags =
      mode == Mode::Read ? std::ios::in : (mode == Mode::Write ? std::ios::out : std::ios::app);
  auto file = std::make_unique<std::fstream>(path, flags | std::ios::binary);
  if (!*file) {
    return nullptr;
  }
  auto stream = mode == Mode::Read
                    ? std::make_unique<Stream>(static_cast<std::istream*>(file.get()))
                    : std::make_unique<Stream>(static_cast<std::ostream*>(file.get()));
  stream->owned_ = std::move(file);
  stream->mode_ = mode;
  stream->path_ = path;
  return stream;
}

std::unique_ptr<Stream> Stream::reading(const std::string& text) {
  auto source = std::make_unique<std::stringstream>(text);
  auto stream = std::make_unique<Stream>(static_cast<std::istream*>(source.get()));
  stream->owned_ = std::move(source);
  return stream;
}

std::unique_ptr<Stream> Stream::collecting() {
  auto sink = std::make_unique<std::stringstream>();
  auto stream = std::make_unique<Stream>(static_cast<std::ostream*>(sink.get()));
  stream->owned_ = std::move(sink);
  return stream;
}

std::string Stream::written() const { return dynamic_cast<std::stringstream&>(*owned_).str(); }

void Stream::write(std::string_view text) {
  column_ = column_after(text, column_);
  position_ += text.size();
  if (output_ != nullptr) {
    output_->write(text.data(), static_cast<std::streamsize>(text.size()));
    check_output();
  }
}

void Stream::flush() {
  if (output_ != nullptr) {
    output_->flush();
    check_output();
  }
}

void Stream::check_output() {
  if (!*output_) {
    output_->clear();
    throw Fault("io_error", {"write", path_.empty() ? "user_output" : path_});
  }
}

bool Stream::fetch_line() {
  std::string line;
  if (input_ == nullptr) {
    return false;
  }
  if (!std::getline(*input_, line)) {
    input_->clear();
    return false;
  }
  // A pipe cannot be read ahead to find its encoding, as a file is when it is opened.
  if (std::error_code ignored; !path_.empty() && !is_binary && !is_valid_utf8(line) &&
                               !std::filesystem::is_regular_file(path_, ignored)) {
    throw Fault("input_error", {path_ + ": is not UTF-8. Convert it, or read it from a file."});
  }
  constexpr std::string_view byte_order_mark = "\uFEFF";
  const bool has_mark =
      position_ == 0 && buffer_.empty() && !is_binary && line.starts_with(byte_order_mark);
  buffer_.erase(0, std::exchange(next_, 0));
  buffer_ += line;
  buffer_ += input_->eof() ? "" : "\n";
  consume(has_mark ? byte_order_mark.size() : 0);
  return true;
}

void Stream::replace_input(const std::string& text) {
  owned_ = std::make_unique<std::stringstream>(text);
  input_ = owned_.get();
}

void Stream::consume(std::size_t bytes) {
  next_ += bytes;
  position_ += bytes;
}

bool Stream::seek(std::size_t position) {
  if (path_.empty()) {
    return false;
  }
  owned_->clear();
  owned_->rdbuf()->pubseekpos(static_cast<std::streamoff>(position));
  buffer_.clear();
  next_ = 0;
  position_ = position;
  is_past_end = false;
  return true;
}

}  // namespace culprit::prolog
