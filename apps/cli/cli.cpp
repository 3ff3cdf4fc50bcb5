#include "apps/cli/cli.hpp"

#include <ostream>

#include "apps/cli/commands.hpp"

namespace culprit::cli {
namespace {

int execute(const Request& request, const Console& console) {
  Watchdog watchdog(request.limits);
  Context context{console,
                  watchdog,
                  {.input = &console.input,
                   .output = &console.output,
                   .messages = &console.messages,
                   .stop = watchdog.restart()}};
  if (request.limits.memory != 0) {
    context.engine.memory_limit = request.limits.memory;
  }
  const auto fail = [&](Exit exit, std::string_view lead, std::string_view message,
                        std::string_view end) {
    console.output.flush();
    console.messages << lead << message << end << '\n';
    return static_cast<int>(exit);
  };
  try {
    return static_cast<int>(std::visit(
        [&](const auto& command) { return execute(command, context); }, request.command));
  } catch (const prolog::Halted& halted) {
    return halted.code();
  } catch (const prolog::Interrupted&) {
    return fail(Exit::Stopped, "Stopped: ", watchdog.reason(), ".");
  } catch (const std::bad_alloc&) {
    return fail(Exit::Stopped, "Stopped: ", "memory ran out", ".");
  } catch (const std::exception& error) {
    return fail(Exit::BadInput, "", error.what(), "");
  }
}

}  // namespace

int run(const std::vector<std::string>& arguments, const Console& console) {
  const std::variant<Request, Exit> parsed = parse_command_line(arguments, console);
  const int code = std::holds_alternative<Exit>(parsed)
                       ? static_cast<int>(std::get<Exit>(parsed))
                       : execute(std::get<Request>(parsed), console);
  if (!console.output.flush()) {
    console.messages << "The output could not be written.\n";
    return static_cast<int>(Exit::BadInput);
  }
  return code;
}

}  // namespace culprit::cli
