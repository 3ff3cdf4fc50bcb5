/// `culprit run` and `culprit check`
#include <fmt/core.h>

#include "abduction/theory.hpp"
#include "apps/cli/commands.hpp"
#include "apps/investigation/evidence.hpp"
#include "apps/kinds/all/kinds.hpp"
#include "base/text_file.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::cli {
namespace {

Exit run_goal(const std::string& text, const RunCommand& command, prolog::Engine& engine) {
  prolog::Streams& streams = engine.streams();
  try {
    prolog::Term goal = engine.compound("$call_query", {engine.parse(text)});
    goal = command.explains_failure ? engine.compound("chr_why_fail", {goal}) : goal;
    goal = command.profiles ? engine.compound("chr_profile", {goal}) : goal;
    if (prolog::Query(engine, goal, engine.database().system()).next()) {
      return Exit::Answered;
    }
    streams.report(fmt::format("The goal {} failed.", text));
    return Exit::NoAnswer;
  } catch (const prolog::SyntaxError& error) {
    throw InputError(prolog::describe_syntax_error(error, text, "--goal"));
  } catch (const prolog::Thrown& thrown) {
    const prolog::Term ball = thrown.ball().restore(engine.heap());
    streams.report(
        fmt::format("error in the goal {}: {}", text, prolog::describe_uncaught(ball, engine)));
    return prolog::is_out_of_memory(ball, engine) ? Exit::Stopped : Exit::BadInput;
  }
}

}  // namespace

Exit execute(const RunCommand& command, const Context& context) {
  prolog::Engine engine(context.engine);
  abduction::Theory::install(engine).chr().trace(command.traces);
  for (const std::string& table : command.tables) {
    abduce::load_facts(abduce::fact_table_in(table), engine);
  }
  for (const std::string& file : command.files) {
    engine.loader().load_file(file, engine.database().user());
  }
  if (engine.loader().error_count() > 0) {
    return Exit::BadInput;
  }
  for (const std::string& goal : command.goals) {
    if (const Exit exit = run_goal(goal, command, engine); exit != Exit::Answered) {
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
  bool has_errors = false;
  for (const std::string& file : command.files) {
    try {
      if (kinds::is_model_file(file)) {
        const Model model = Model::read(file, &context.console.messages);
        const detail::ModelState& state = *detail::Access::of(model);
        state.subject->check(investigation::Evidence(state, {}).observations());
      } else {
        engine.loader().load_file(file, engine.database().user(), prolog::Loader::Reload::Never);
      }
    } catch (const InputError& error) {
      engine.streams().report(error.what());
      has_errors = true;
    }
  }
  const auto holds = [&](std::string_view module, std::string_view goal) {
    return prolog::Query(engine, engine.atom(goal), *engine.library().load(module)).next();
  };
  holds("chr_check", "report_rule_problems");
  if (has_errors || engine.loader().error_count() > 0) {
    return Exit::BadInput;
  }
  return !command.checks_confluence || holds("chr_confluence", "report_confluence")
             ? Exit::Answered
             : Exit::NoAnswer;
}

}  // namespace culprit::cli
