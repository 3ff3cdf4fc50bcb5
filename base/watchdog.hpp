/// Turns a time limit, a memory limit and Ctrl-C into a request to stop.
#pragma once

#include <atomic>
#include <csignal>
#include <stop_token>
#include <string_view>
#include <thread>

namespace culprit {

inline constexpr int exit_when_stopped = 3;

/// 0 is no limit.
struct Limits {
  static constexpr std::size_t least_memory = std::size_t{16} << 20;

  double seconds = 0;
  std::size_t memory = 0;
  std::size_t threads = 0;
};

/// What `Limits::memory` is compared with.
std::size_t resident_bytes();

/// Ends the work at its own wish, as `abort/0` does, by throwing `Interrupted`.
[[noreturn]] void give_up();

/// For when nothing can unwind: prints the reason, and ends the process with the code for a stop.
/// It allocates nothing, and calls only the functions given to `std::at_quick_exit`.
[[noreturn]] void end_process(const char* reason);

/// Watches from a thread of its own. Work that does not heed the request, such as a read that
/// waits for ever, is given a few seconds; then the process ends with the code for a stop. It
/// takes over signals and GMP's allocation, so it is for a program, and not for a library.
class Watchdog {
 public:
  explicit Watchdog(const Limits& limits);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// Starts the clock again, for new work with a new token.
  std::stop_token restart();
  /// Why the work stopped, such as "the time limit was reached". Work stops unasked for only two
  /// reasons: `give_up` was called, or else memory ran out.
  [[nodiscard]] std::string_view reason() const;
  [[nodiscard]] bool was_interrupted() const { return reason() == interrupted; }
  /// The work is over, so writing its result, or waiting for the user, may take any time. Until
  /// the next `restart`, signals act as they would without a watchdog.
  void stand_down();

 private:
  static constexpr const char* interrupted = "interrupted";

  void watch();

  Limits limits_;
  std::stop_source stop_;
  std::atomic<const char*> reason_ = nullptr;
  std::atomic<bool> is_over_ = false;
  sigset_t signals_{};
  sigset_t old_mask_{};
  std::thread thread_;
};

}  // namespace culprit
