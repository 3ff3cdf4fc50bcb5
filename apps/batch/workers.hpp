/// Runs jobs in child processes, so that one that crashes or hangs takes no other with it.
#pragma once

#include <csignal>
#include <span>

#include "apps/batch/store.hpp"
#include "base/descriptor.hpp"

namespace culprit::batch {

/// It forks, so the process must have one thread. Its methods throw `Interrupted` at SIGINT or
/// SIGTERM, and `InputError` if a result cannot be saved. The workers end with it.
class Workers {
 public:
  Workers(std::size_t count, const Store& store, std::function<void()> on_done);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Waits until one is free.
  void start(const Job& job, const std::string& fingerprint);
  void finish();

 private:
  struct Worker {
    pid_t process = 0;
    Descriptor socket{};
    std::vector<std::string>
        order{};  ///< The id, the fingerprint and the arguments; or it is idle.
  };

  void send_order(Worker& worker);
  [[noreturn]] void serve(int socket);
  void wait();
  void hear_from(Worker& worker);
  static int reap(Worker& worker);

  const Store& store_;
  std::function<void()> on_done_;
  std::vector<Worker> workers_;
  sigset_t old_mask_{};
  Descriptor signals_;
};

/// Of a job whose worker was killed, perhaps from outside. The next run tries it again.
inline constexpr std::string_view crash_note = "the job crashed: ";

}  // namespace culprit::batch
