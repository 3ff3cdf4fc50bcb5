#include "apps/cli/commands.hpp"

#include <ostream>

#include "base/threads.hpp"

namespace culprit::cli {

Context::Context(const Console& own_console, Watchdog& own_watchdog, const Request& request)
    : console(own_console),
      watchdog(own_watchdog),
      engine{.input = &console.input,
             .output = &console.output,
             .messages = &console.messages,
             .stop = watchdog.restart()},
      thread_limit(request.limits.threads),
      shows_statistics(request.shows_statistics) {
  if (request.limits.memory != 0) {
    engine.memory_limit = request.limits.memory;
  }
}

std::size_t Context::threads() const { return thread_limit != 0 ? thread_limit : usable_cores(); }

Warn Context::warn() const {
  return [this](const std::string& message) { console.messages << message << '\n'; };
}

DiagnoseOptions Context::complete(DiagnoseOptions options) const {
  options.memory_limit = engine.memory_limit;
  options.warnings = &console.messages;
  options.threads = threads();
  return options;
}

}  // namespace culprit::cli
