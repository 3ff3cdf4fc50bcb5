/// `culprit diagnose` and `culprit theory`
#include "apps/circuit/diagnose.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/cli/destination.hpp"

namespace culprit::cli {

Exit execute(const DiagnoseCommand& command, const Context& context) {
  const input::Warn warn = [&](const std::string& message) {
    context.console.messages << message << '\n';
  };
  const circuit::TestedCircuit tested =
      circuit::read_tested_circuit({command.model, command.observations, command.ignored}, warn);
  if (tested.test_count() == 0) {
    warn(input::Place{command.observations.value_or(command.model)}.warning(
        "there are no observations."));
  }
  std::vector<std::string> inputs = command.rules;
  inputs.insert(inputs.end(),
                {command.model, command.observations.value_or(""), command.theory.value_or("")});
  const Destination destination(command.output, inputs, context);

  circuit::FaultOptions faults{.trusts_passing = command.trusts_passing};
  faults.model = command.faults.value_or(faults.model);
  diagnosis::Options options{command.theory, command.rules, command.selection, command.method,
                             context.engine};
  options.engine.output =
      &context.console.messages;  // What rules write must not mix with the report.
  const report::DiagnosisReport report = circuit::diagnose(tested, faults, options);

  destination.deliver(command.output.as_json ? to_json(report) : to_text(report));
  using Status = report::DiagnosisReport::Status;
  if (report.status == Status::Stopped) {
    throw prolog::Interrupted();
  }
  return report.status == Status::Unexplained ? Exit::NoAnswer : Exit::Answered;
}

Exit execute(const TheoryCommand& command, const Context& context) {
  context.console.output << (command.kind == "circuit" ? circuit::theory_text()
                                                       : circuit::arithmetic_theory_text());
  return Exit::Answered;
}

}  // namespace culprit::cli
