/// `culprit diagnose` and `culprit theory`
#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <system_error>

#include "apps/circuit/diagnose.hpp"
#include "apps/circuit/readers.hpp"
#include "apps/cli/commands.hpp"

namespace culprit::cli {
namespace {

void check_not_an_input(const std::string& output, const DiagnoseCommand& command) {
  std::vector<std::string> inputs = command.rules;
  inputs.insert(inputs.end(),
                {command.model, command.observations.value_or(""), command.theory.value_or("")});
  for (const std::string& input : inputs) {
    if (std::error_code ignored; std::filesystem::equivalent(output, input, ignored)) {
      throw input::InputError(
          fmt::format("{}: is an input, and the report would overwrite it.", output));
    }
  }
}

void write_file(const std::string& path, const std::string& text, std::ios::openmode mode) {
  std::ofstream file(path, mode);
  if (!(file << text).flush()) {
    throw input::InputError(
        fmt::format("{}: cannot be written: {}.", path, std::generic_category().message(errno)));
  }
}

}  // namespace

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
  if (command.output) {
    check_not_an_input(*command.output, command);
    write_file(*command.output, "", std::ios::app);  // Fails now, and not after the work.
  }

  circuit::FaultOptions faults{.trusts_passing = command.trusts_passing};
  faults.model = command.faults.value_or(faults.model);
  diagnosis::Options options{command.theory, command.rules, command.selection, command.method,
                             context.engine};
  options.engine.output =
      &context.console.messages;  // What rules write must not mix with the report.
  const report::DiagnosisReport report = circuit::diagnose(tested, faults, options);

  context.watchdog.stand_down();
  const std::string text = command.as_json ? to_json(report) : to_text(report);
  if (command.output) {
    write_file(*command.output, text, std::ios::trunc);
  } else {
    context.console.output << text;
  }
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
