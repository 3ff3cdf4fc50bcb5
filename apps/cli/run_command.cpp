/// `culprit run` and `culprit check`
#include <fmt/core.h>

#include <filesystem>

#include "abduction/theory.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/cli/commands.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/text/text_file.hpp"

namespace culprit::cli {
namespace {

Exit run_goal(const std::string& text, prolog::Engine& engine) {
  prolog::Streams& streams = engine.streams();
  try {
    if (prolog::Query(engine, engine.compound("$call_query", {engine.parse(text)})).next()) {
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
  if (context.console.is_whole_process) {
    for (const auto& [id, stream] : engine.streams().all()) {
      stream->flush();
    }
    std::_Exit(static_cast<int>(Exit::Answered));  // Freeing a large database takes a while.
  }
  return Exit::Answered;
}

Exit execute(const CheckCommand& command, const Context& context) {
  prolog::Engine engine(context.engine);
  abduction::Theory::install(engine);
  engine.loader().only_check();
  const input::Warn report = [&](const std::string& message) { engine.streams().report(message); };
  bool has_errors = false;
  for (const std::string& file : command.files) {
    try {
      const std::string extension =
          prolog::lower_case(std::filesystem::path(file).extension().string());
      if (extension == ".json" || extension == ".bench") {
        circuit::read_tested_circuit({file}, report);
      } else {
        engine.loader().load_file(file, engine.database().user(), prolog::Loader::Reload::Never);
      }
    } catch (const prolog::InputError& error) {
      report(error.what());
      has_errors = true;
    }
  }
  prolog::Query(engine, engine.atom("report_unknown_calls"), *engine.library().load("check"))
      .next();
  return has_errors || engine.loader().error_count() > 0 ? Exit::BadInput : Exit::Answered;
}

}  // namespace culprit::cli
