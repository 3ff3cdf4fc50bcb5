/// `culprit abduce`
#include <ostream>

#include "apps/cli/destination.hpp"

namespace culprit::cli {

Exit execute(const AbduceCommand& command, const Context& context) {
  abduce::Question question = command.question;
  std::vector<std::string> inputs = command.files;
  for (const std::string& table : command.tables) {
    inputs.push_back(question.tables.emplace_back(abduce::fact_table_in(table)).file);
  }
  const Destination destination(command.output, inputs, context);
  prolog::EngineOptions options = context.engine;
  options.output = &context.console.messages;  // What rules write must not mix with the report.
  std::size_t printed = 0;
  abduce::Listener print;
  if (command.output.format == report::Format::Text && !command.output.file) {
    print = [&](const report::Explanation& explanation) {
      context.console.output << to_text(explanation, ++printed) << std::flush;
    };
  }
  question.wants_proofs = question.wants_proofs || shows_proofs(command.output.format);
  const report::AbductionReport report = ask(command.files, question, options, print);
  if (printed > 0) {
    destination.deliver(closing_text(report));
  } else {
    destination.deliver(report, options.stop);
  }
  using Status = report::AbductionReport::Status;
  if (report.status == Status::Stopped) {
    throw Interrupted();
  }
  return report.status == Status::Unexplained ? Exit::NoAnswer : Exit::Answered;
}

}  // namespace culprit::cli
