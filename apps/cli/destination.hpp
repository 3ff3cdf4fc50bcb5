/// Where a report goes: standard output, or the file of `-o`.
#pragma once

#include "apps/cli/commands.hpp"

namespace culprit::cli {

class Destination {
 public:
  /// Refuses a file that is one of the inputs or cannot be written: now, and not after the work.
  Destination(const Output& output, std::span<const std::string> inputs, const Context& context);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  /// Once the work is over, this may take any time.
  void deliver(const std::string& text) const;
  /// Takes what `formatted` takes.
  template <typename Report, typename... More>
  void deliver(const Report& report, const More&... more) const {
    context_.watchdog.stand_down();
    deliver(formatted(report, output_.format, more...));
  }

 private:
  const Output& output_;
  const Context& context_;
  bool is_new_ = false;
};

}  // namespace culprit::cli
