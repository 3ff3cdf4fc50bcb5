/// A stream that passes its text on, and keeps the warnings in it for a report.
#pragma once

#include <ostream>
#include <streambuf>
#include <string>
#include <vector>

#include "base/errors.hpp"

namespace culprit {

class WarningLog : private std::streambuf {
 public:
  /// With null, the text goes no further.
  explicit WarningLog(std::ostream* onward) : onward_(onward) {}

  std::ostream& stream() { return stream_; }
  /// Writes each message as a line.
  Warn warn();
  /// The distinct lines that are warnings. If they are very many, the last counts the rest.
  [[nodiscard]] std::vector<std::string> warnings() const;
  void clear();

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override;
  int overflow(int letter) override;
  int sync() override;
  void end_line();

  std::ostream* onward_;
  std::ostream stream_{this};
  std::string line_;
  std::vector<std::string> kept_;
  std::size_t left_out_ = 0;
};

}  // namespace culprit
