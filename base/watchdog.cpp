#include "base/watchdog.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <optional>

#include "base/errors.hpp"
#include "base/gmp_memory.hpp"

namespace culprit {
namespace {

using Clock = std::chrono::steady_clock;

constexpr timespec tick{0, 10'000'000};
constexpr std::chrono::milliseconds grace(5000);
constexpr int wake_signal = SIGURG;  // Harmless if it goes astray.

// The exception cannot carry this: the engines catch it, to report what they found until then.
std::atomic<bool> has_given_up = false;

}  // namespace

std::size_t resident_bytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void give_up() {
  has_given_up = true;
  throw Interrupted();
}

void end_process(const char* reason) {
  std::fprintf(stderr, "Stopped: %s.\n", reason);
  std::fflush(stdout);
  std::quick_exit(exit_when_stopped);
}

Watchdog::Watchdog(const Limits& limits) : limits_(limits) {
  stop_when_gmp_has_no_memory();
  sigemptyset(&signals_);
  for (const int signal : {SIGINT, SIGTERM, wake_signal}) {
    sigaddset(&signals_, signal);
  }
}

Watchdog::~Watchdog() { stand_down(); }

std::stop_token Watchdog::restart() {
  stand_down();
  stop_ = {};
  reason_ = nullptr;
  has_given_up = false;
  is_over_ = false;
  pthread_sigmask(SIG_BLOCK, &signals_, &old_mask_);
  thread_ = std::thread([this] { watch(); });
  return stop_.get_token();
}

std::string_view Watchdog::reason() const {
  if (const char* asked = reason_) {
    return asked;
  }
  return has_given_up ? "the program gave up" : "memory ran out";
}

void Watchdog::stand_down() {
  if (thread_.joinable()) {
    is_over_ = true;
    pthread_kill(thread_.native_handle(), wake_signal);
    thread_.join();
    pthread_sigmask(SIG_SETMASK, &old_mask_, nullptr);
  }
}

void Watchdog::watch() {
  const Clock::time_point start = Clock::now();
  std::optional<Clock::time_point> asked;
  while (!is_over_) {
    const int signal = sigtimedwait(&signals_, nullptr, &tick);
    const bool is_interrupted = signal == SIGINT || signal == SIGTERM;
    const std::chrono::duration<double> taken = Clock::now() - start;
    if (asked) {
      if (Clock::now() - *asked > (is_interrupted ? grace / 10 : grace)) {
        end_process(reason_);
      }
      continue;
    }
    if (is_interrupted) {
      reason_ = interrupted;
    } else if (limits_.seconds > 0 && taken.count() >= limits_.seconds) {
      reason_ = "the time limit was reached";
    } else if (limits_.memory > 0 && resident_bytes() > limits_.memory) {
      reason_ = "the memory limit was reached";
    } else {
      continue;
    }
    asked = Clock::now();
    stop_.request_stop();
  }
}

}  // namespace culprit
