/// One stream that a program reads or writes.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "prolog/term/atom.hpp"

namespace culprit::prolog {

class Stream {
 public:
  enum class Mode : std::uint8_t { Read, Write, Append };
  enum class AtEnd : std::uint8_t { Error, EofCode, Reset };

  /// A null stream has no input, or drops its output.
  explicit Stream(std::istream* input);
  explicit Stream(std::ostream* output);
  /// Null if it cannot be opened; `errno` then says why.
  static std::unique_ptr<Stream> open_file(const std::string& path, Mode mode);
  static std::unique_ptr<Stream> reading(const std::string& text);
  /// A stream whose output `written` gives.
  static std::unique_ptr<Stream> collecting();
  ~Stream();

  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] bool is_input() const { return mode_ == Mode::Read; }
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Throws `io_error` if the text cannot be written.
  void write(std::string_view text);
  void flush();
  [[nodiscard]] std::size_t column() const { return column_; }
  [[nodiscard]] std::string written() const;

  /// What has been fetched and not yet consumed. It ends with a whole line.
  [[nodiscard]] std::string_view unread() const { return std::string_view(buffer_).substr(next_); }
  /// Fetches one more line. False at the end of the input.
  bool fetch_line();
  /// Before anything is read: the stream gives this text in place of the bytes of its file.
  void replace_input(const std::string& text);
  /// Adds text that was fetched in another way.
  void supply(std::string_view text) { buffer_ += text; }
  void consume(std::size_t bytes);
  [[nodiscard]] bool is_at_end() { return unread().empty() && !fetch_line(); }

  /// In bytes from the start.
  [[nodiscard]] std::size_t position() const { return position_; }
  /// False unless it is a file.
  bool seek(std::size_t position);

  std::size_t id = 0;
  std::vector<Atom> aliases;
  bool is_binary = false;
  AtEnd at_end = AtEnd::EofCode;
  bool is_past_end = false;

 private:
  void check_output();

  std::istream* input_ = nullptr;
  std::ostream* output_ = nullptr;
  std::unique_ptr<std::iostream> owned_;
  Mode mode_;
  std::string path_;
  std::string buffer_;
  std::size_t next_ = 0;
  std::size_t position_ = 0;
  std::size_t column_ = 0;
};

/// The column that output reaches when `text` is written from `column`.
std::size_t column_after(std::string_view text, std::size_t column);

}  // namespace culprit::prolog
