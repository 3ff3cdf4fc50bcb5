#include "apps/cli/cli.hpp"

#include <fmt/core.h>

#include <ostream>
#include <system_error>

#include "apps/cli/commands.hpp"

namespace culprit::cli {
namespace {

void write(Statistics& statistics, std::ostream& messages) {
  double total = 0;
  messages << fmt::format("{:<22}{:>10}{:>10}\n", "Stage", "Seconds", "Times");
  for (const auto& [stage, seconds, count] : statistics.entries()) {
    messages << fmt::format("{:<22}{:>10.4f}{:>10}\n", stage, seconds, count);
    total += seconds;
  }
  messages << fmt::format("{:<22}{:>10.4f}\n", "total", total);
}

int execute(const Request& request, const Console& console) {
  Watchdog watchdog(request.limits);
  const auto fail = [&](Exit exit, std::string_view lead, std::string_view message,
                        std::string_view end) {
    console.output.flush();
    console.messages << lead << message << end << '\n';
    return static_cast<int>(exit);
  };
  try {
    const Context context(console, watchdog, request);
    return static_cast<int>(std::visit(
        [&](const auto& command) { return execute(command, context); }, request.command));
  } catch (const prolog::Halted& halted) {
    return halted.code();
  } catch (const Interrupted&) {
    return fail(Exit::Stopped, "Stopped: ", watchdog.reason(), ".");
  } catch (const std::bad_alloc&) {
    return fail(Exit::Stopped, "Stopped: ", "memory ran out", ".");
  } catch (const std::system_error& error) {
    return error.code() == std::errc::resource_unavailable_try_again
               ? fail(Exit::Stopped, "Stopped: ", "there is no memory or room for a thread", ".")
               : fail(Exit::BadInput, "", error.what(), "");
  } catch (const std::exception& error) {
    return fail(Exit::BadInput, "", error.what(), "");
  }
}

}  // namespace

int run(const std::vector<std::string>& arguments, const Console& console) {
  const std::variant<Request, Exit> parsed = parse_command_line(arguments, console);
  const Request* request = std::get_if<Request>(&parsed);
  std::optional<Statistics> statistics;
  if (request != nullptr && request->shows_statistics) {
    statistics.emplace();
  }
  const int code =
      request == nullptr ? static_cast<int>(std::get<Exit>(parsed)) : execute(*request, console);
  if (statistics) {
    write(*statistics, console.messages);
  }
  if (!console.output.flush()) {
    console.messages << "The output could not be written.\n";
    return static_cast<int>(Exit::BadInput);
  }
  return code;
}

}  // namespace culprit::cli
