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
  /// The limits still hold while a picture is laid out. Throws `Interrupted` if they cut it short.
  template <typename AnyReport>
  void deliver(const AnyReport& own, const std::stop_token& stop) const {
    if (output_.format != report::Format::Html && output_.format != report::Format::Svg) {
      context_.watchdog.stand_down();
    }
    const bool was_stopped = stop.stop_requested();
    deliver(formatted(own, output_.format, stop));
    if (stop.stop_requested() && !was_stopped) {
      throw Interrupted();
    }
  }

 private:
  const Output& output_;
  const Context& context_;
  bool is_new_ = false;
};

}  // namespace culprit::cli
