#include "apps/batch/workers.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstring>

#include "apps/batch/job_runner.hpp"
#include "apps/data/words.hpp"

namespace culprit::batch {
namespace {

// A worker answers with one of these, or else with why it could not save.
constexpr std::string_view done_reply = "done";
constexpr std::string_view worn_reply = "worn";
constexpr std::string_view between_words("\0", 1);

void send_message(int socket, std::string_view message) {
  send(socket, message.data(), message.size(), MSG_NOSIGNAL);
}

/// Empty once the other side is gone.
std::string receive_message(int socket) {
  std::string message(static_cast<std::size_t>(
                          std::max<ssize_t>(recv(socket, nullptr, 0, MSG_PEEK | MSG_TRUNC), 0)),
                      '\0');
  return !message.empty() && recv(socket, message.data(), message.size(), 0) > 0 ? message : "";
}

[[noreturn]] void cannot_start() {
  throw InputError(
      fmt::format("a worker cannot be started: {}.", std::generic_category().message(errno)));
}

}  // namespace

Workers::Workers(std::size_t count, const Store& store, std::function<void()> on_done)
    : store_(store), on_done_(std::move(on_done)), workers_(count) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, &old_mask_);
  signals_ = Descriptor(signalfd(-1, &signals, SFD_CLOEXEC));
}

Workers::~Workers() {
  std::ranges::for_each(workers_, reap);
  pthread_sigmask(SIG_SETMASK, &old_mask_, nullptr);
}

void Workers::start(const Job& job, const std::string& fingerprint) {
  const auto is_idle = [](const Worker& worker) { return worker.order.empty(); };
  while (std::ranges::none_of(workers_, is_idle)) {
    wait();
  }
  Worker& worker = *std::ranges::find_if(workers_, is_idle);
  worker.order = {job.id, fingerprint};
  worker.order.insert(worker.order.end(), job.arguments.begin(), job.arguments.end());
  send_order(worker);
}

void Workers::finish() {
  while (
      std::ranges::any_of(workers_, [](const Worker& worker) { return !worker.order.empty(); })) {
    wait();
  }
}

void Workers::send_order(Worker& worker) {
  if (worker.process == 0) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      cannot_start();
    }
    worker.socket = Descriptor(ends[0]);
    const Descriptor far_end(ends[1]);
    const pid_t process = fork();
    if (process < 0) {
      cannot_start();
    }
    if (process == 0) {
      workers_.clear();
      serve(far_end.get());
    }
    worker.process = process;
  }
  const std::string message = fmt::format("{}", fmt::join(worker.order, between_words));
  if (send(worker.socket.get(), message.data(), message.size(), MSG_NOSIGNAL) < 0) {
    shutdown(worker.socket.get(), SHUT_RDWR);  // So that `wait` hears of it.
  }
}

void Workers::serve(int socket) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setpgid(0, 0);  // Ctrl-C is for the parent alone.
  const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  dup2(nowhere.get(), STDOUT_FILENO);
  dup2(nowhere.get(), STDERR_FILENO);
  try {
    JobRunner runner;
    for (std::string message; !(message = receive_message(socket)).empty();) {
      const std::vector<std::string_view> words = data::words_in(message, between_words);
      const std::optional<Outcome> outcome = runner.run({words.begin() + 2, words.end()});
      if (outcome) {
        store_.save(std::string(words[0]), std::string(words[1]), *outcome);
      }
      send_message(socket, outcome ? done_reply : worn_reply);
    }
  } catch (const InputError& error) {
    send_message(socket, error.what());
  } catch (...) {  // Nothing may unwind into the parent's frames.
    kill(getpid(), SIGKILL);
  }
  _exit(0);
}

void Workers::wait() {
  std::vector<pollfd> waits{{signals_.get(), POLLIN, 0}};
  for (const Worker& worker : workers_) {
    waits.push_back({worker.order.empty() ? -1 : worker.socket.get(), POLLIN, 0});
  }
  poll(waits.data(), waits.size(), -1);
  if (signalfd_siginfo signal{};
      waits[0].revents != 0 && read(signals_.get(), &signal, sizeof signal) > 0) {
    throw Interrupted();
  }
  for (std::size_t place = 0; place < workers_.size(); ++place) {
    if (waits[place + 1].revents != 0) {
      hear_from(workers_[place]);
    }
  }
}

void Workers::hear_from(Worker& worker) {
  const std::string reply = receive_message(worker.socket.get());
  if (reply == worn_reply) {
    reap(worker);
    send_order(worker);
    return;
  }
  if (reply.empty()) {
    const int status = reap(worker);
    const bool has_hung = WIFEXITED(status) && WEXITSTATUS(status) == exit_when_stopped;
    const std::string cause = WIFSIGNALED(status)
                                  ? strsignal(WTERMSIG(status))
                                  : fmt::format("exit code {}", WEXITSTATUS(status));
    store_.save(worker.order[0], worker.order[1],
                {{"error", has_hung ? "the job passed its limit and did not stop, so it was ended."
                                    : fmt::format("{}{}.", crash_note, cause)}});
  } else if (reply != done_reply) {
    throw InputError(reply);
  }
  worker.order.clear();
  on_done_();
}

int Workers::reap(Worker& worker) {
  int status = 0;
  if (worker.process != 0) {
    kill(worker.process, SIGKILL);
    waitpid(std::exchange(worker.process, 0), &status, 0);
  }
  return status;
}

}  // namespace culprit::batch
