/// `culprit diagnose`, `plan`, `convert`, `simulate` and `theory`
#include <algorithm>
#include <ostream>

#include "apps/cli/destination.hpp"
#include "apps/cli/interview.hpp"
#include "apps/planning/questions.hpp"

namespace culprit::cli {
namespace {

using Stage = abduction::Statistics::Stage;

input::Warn warnings_to(const Context& context) {
  return [&context](const std::string& message) { context.console.messages << message << '\n'; };
}

diagnosis::Options with_engine(diagnosis::Options options, const Context& context) {
  options.engine = context.engine;
  options.threads = context.threads;
  options.statistics = context.statistics;
  options.engine.output =
      &context.console.messages;  // What rules write must not mix with the report.
  return options;
}

std::vector<std::string> inputs_of(const std::string& model, const diagnosis::Options& options,
                                   const std::optional<std::string>& observations = {}) {
  std::vector<std::string> inputs = options.rule_files;
  inputs.insert(inputs.end(), {model, observations.value_or(""), options.theory_file.value_or("")});
  return inputs;
}

}  // namespace

Exit execute(const DiagnoseCommand& command, const Context& context) {
  const input::Warn warn = warnings_to(context);
  const Stage reading(context.statistics, "read");
  const models::Model model = models::read_model(command.model, warn);
  std::vector<input::Observation> observations = read_observations(model, command.evidence, warn);
  if (observations.empty() &&
      (command.evidence.file || !std::holds_alternative<planning::Plan>(model.structure))) {
    warn(input::Place{command.evidence.file.value_or(command.model)}.warning(
        "there are no observations."));
  }
  const Destination destination(
      command.output, inputs_of(command.model, command.options, command.evidence.file), context);
  const Stage diagnosing(context.statistics, "prepare");
  models::ModelDiagnoser diagnoser(model, command.faults, with_engine(command.options, context),
                                   command.is_interactive);
  circuit::AdviceOptions advice = command.advice;
  advice.suggests = advice.suggests || !command.output.as_json;
  const report::DiagnosisReport report =
      command.is_interactive ? interview(model, diagnoser, std::move(observations), advice, context)
                             : diagnoser.diagnose(observations, advice);
  const Stage writing(context.statistics, "write");
  destination.deliver(command.output.as_json ? to_json(report) : to_text(report));
  using Status = report::DiagnosisReport::Status;
  if (report.status == Status::Stopped) {
    throw prolog::Interrupted();
  }
  return report.status == Status::Unexplained ? Exit::NoAnswer : Exit::Answered;
}

Exit execute(const PlanCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, warnings_to(context));
  const auto* plan = std::get_if<planning::Plan>(&model.structure);
  if (plan == nullptr) {
    input::Place{command.model}.refuse("this is no plan. Try \"culprit diagnose\".");
  }
  const Destination destination(command.output, inputs_of(command.model, command.options), context);
  const diagnosis::Options options = with_engine(command.options, context);
  if (command.lists_orders) {
    const report::OrdersReport report = planning::list_orders(*plan, options);
    destination.deliver(command.output.as_json ? to_json(report) : to_text(report));
    if (report.is_stopped) {
      throw prolog::Interrupted();
    }
    return report.orders.empty() ? Exit::NoAnswer : Exit::Answered;
  }
  const report::ScheduleReport report = planning::schedule(*plan, options);
  destination.deliver(command.output.as_json ? to_json(report) : to_text(report));
  if (report.status == report::ScheduleReport::Status::Stopped) {
    throw prolog::Interrupted();
  }
  if (report.status == report::ScheduleReport::Status::Infeasible &&
      (command.output.as_json || command.output.file)) {
    context.console.messages << verdict(report) << '\n';
  }
  return report.makespan ? Exit::Answered : Exit::NoAnswer;
}

Exit execute(const ConvertCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, warnings_to(context));
  Destination(command.output, {&command.model, 1}, context).deliver(to_json(model));
  return Exit::Answered;
}

Exit execute(const SimulateCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, warnings_to(context));
  const Destination destination(command.output, {&command.model, 1}, context);
  destination.deliver(
      simulate(logic_gates_of(model, "simulate"), command.simulation, warnings_to(context)));
  return Exit::Answered;
}

Exit execute(const TheoryCommand& command, const Context& context) {
  context.console.output << command.text;
  return Exit::Answered;
}

}  // namespace culprit::cli
