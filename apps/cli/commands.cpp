#include "apps/cli/commands.hpp"

#include <ostream>

namespace culprit::cli {

Context::Context(const Console& own_console, Watchdog& own_watchdog, const Limits& limits)
    : console(own_console),
      watchdog(own_watchdog),
      engine{.input = &console.input,
             .output = &console.output,
             .messages = &console.messages,
             .stop = watchdog.restart()},
      threads(limits.threads != 0 ? limits.threads
                                  : std::max(1U, std::thread::hardware_concurrency())) {
  if (limits.memory != 0) {
    engine.memory_limit = limits.memory;
  }
}

Warn Context::warn() const {
  return [this](const std::string& message) { console.messages << message << '\n'; };
}

investigation::Options Context::complete(investigation::Options options) const {
  options.engine = engine;
  options.engine.output = &console.messages;  // What rules write must not mix with the report.
  options.threads = threads;
  return options;
}

std::vector<data::Observation> observations_for(const DiagnoseCommand& command,
                                                const models::Model& model,
                                                const Context& context) {
  std::vector<data::Observation> observations =
      read_observations(model, command.evidence, context.warn());
  if (observations.empty() &&
      (command.evidence.file || !std::holds_alternative<planning::Plan>(model.structure))) {
    context.warn()(data::Place{command.evidence.file.value_or(command.model)}.warning(
        "there are no observations."));
  }
  return observations;
}

circuit::AdviceOptions advice_of(const DiagnoseCommand& command) {
  circuit::AdviceOptions advice = command.advice;
  advice.suggests = advice.suggests || command.output.format == Format::Text ||
                    command.output.format == Format::Html;
  return advice;
}

abduce::Question question_of(const AbduceCommand& command) {
  abduce::Question question = command.question;
  question.wants_proofs = question.wants_proofs || command.output.format >= Format::Html;
  return question;
}

}  // namespace culprit::cli
