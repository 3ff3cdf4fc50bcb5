/// `culprit run`
#include <fmt/core.h>

#include "abduction/theory.hpp"
#include "apps/cli/commands.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/text/text_file.hpp"

namespace culprit::cli {
namespace {

Exit run_goal(const std::string& text, prolog::Engine& engine) {
  prolog::Streams& streams = engine.streams();
  try {
    if (prolog::Query(engine, engine.parse(text)).next()) {
      return Exit::Answered;
    }
    streams.report(fmt::format("The goal {} failed.", text));
    return Exit::NoAnswer;
  } catch (const prolog::SyntaxError& error) {
    throw prolog::InputError(prolog::describe_syntax_error(error, text, "--goal"));
  } catch (const prolog::Thrown& thrown) {
    const prolog::Term ball = thrown.ball().restore(engine.heap());
    streams.report(
        fmt::format("error in the goal {}: {}", text, prolog::describe_exception(ball, engine)));
    return prolog::is_out_of_memory(ball, engine) ? Exit::Stopped : Exit::BadInput;
  }
}

}  // namespace

Exit execute(const RunCommand& command, const Context& context) {
  prolog::Engine engine(context.engine);
  abduction::Theory::install(engine);
  for (const std::string& file : command.files) {
    engine.loader().load_file(file, engine.database().user());
  }
  if (engine.loader().error_count() > 0) {
    return Exit::BadInput;
  }
  for (const std::string& goal : command.goals) {
    if (const Exit exit = run_goal(goal, engine); exit != Exit::Answered) {
      return exit;
    }
  }
  return Exit::Answered;
}

}  // namespace culprit::cli
