/// `culprit abduce`
#include <ostream>

#include "apps/cli/destination.hpp"

namespace culprit::cli {

Exit execute(const AbduceCommand& command, const Context& context) {
  const Destination destination(command.output, command.files, context);
  prolog::EngineOptions options = context.engine;
  options.output = &context.console.messages;  // What rules write must not mix with the report.
  std::size_t printed = 0;
  abduce::Listener print;
  if (command.output.format == Format::Text && !command.output.file) {
    print = [&](const report::Explanation& explanation) {
      context.console.output << to_text(explanation, ++printed) << std::flush;
    };
  }
  abduce::Question question = question_of(command);
  const report::AbductionReport report = ask(command.files, question, options, print);
  if (printed > 0) {
    destination.deliver(closing_text(report));
  } else {
    destination.deliver(report);
  }
  using Status = report::AbductionReport::Status;
  if (report.status == Status::Stopped) {
    throw Interrupted();
  }
  return report.status == Status::Unexplained ? Exit::NoAnswer : Exit::Answered;
}

}  // namespace culprit::cli
