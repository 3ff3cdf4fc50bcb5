/// `culprit diagnose`, `plan`, `convert`, `simulate` and `theory`
#include <algorithm>
#include <ostream>

#include "apps/cli/destination.hpp"
#include "apps/cli/interview.hpp"
#include "apps/kinds/planning/questions.hpp"

namespace culprit::cli {
namespace {

std::vector<std::string> inputs_of(const std::string& model, const investigation::Options& options,
                                   const std::optional<std::string>& observations = {}) {
  std::vector<std::string> inputs = options.rule_files;
  inputs.insert(inputs.end(), {model, observations.value_or(""), options.theory_file.value_or("")});
  return inputs;
}

}  // namespace

Exit execute(const DiagnoseCommand& command, const Context& context) {
  const Stage reading("read");
  const models::Model model = models::read_model(command.model, context.warn());
  std::vector<data::Observation> observations = observations_for(command, model, context);
  const Destination destination(
      command.output, inputs_of(command.model, command.options, command.evidence.file), context);
  const Stage diagnosing("prepare");
  investigation::Options options = context.complete(command.options);
  if (std::size_t& limit = options.selection.limit; command.is_interactive && limit != 0) {
    limit =
        std::max(limit, DiagnoseCommand().options.selection.limit);  // The questions need rivals.
  }
  models::ModelDiagnoser diagnoser(model, command.faults, options, command.is_interactive);
  const circuit::AdviceOptions advice = advice_of(command);
  const report::DiagnosisReport report =
      command.is_interactive ? interview(model, diagnoser, observations, advice, context)
                             : diagnoser.diagnose(observations, advice);
  const Stage writing("write");
  destination.deliver(report, model, observations);
  using Status = report::DiagnosisReport::Status;
  if (report.status == Status::Stopped) {
    throw Interrupted();
  }
  if (report.status == Status::Diagnosed && context.console.is_whole_process &&
      options.may_reduce() && context.console.output.flush()) {
    std::_Exit(
        static_cast<int>(Exit::Answered));  // Freeing a large model and report takes a while.
  }
  return report.status == Status::Unexplained ? Exit::NoAnswer : Exit::Answered;
}

Exit execute(const PlanCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, context.warn());
  const planning::Plan& plan = plan_of(model);
  const Destination destination(command.output, inputs_of(command.model, command.options), context);
  const investigation::Options options = context.complete(command.options);
  if (command.lists_orders) {
    const report::OrdersReport report = planning::list_orders(plan, options);
    destination.deliver(report);
    if (report.is_stopped) {
      throw Interrupted();
    }
    return report.orders.empty() ? Exit::NoAnswer : Exit::Answered;
  }
  const report::ScheduleReport report = planning::schedule(plan, options);
  destination.deliver(report);
  if (report.status == report::ScheduleReport::Status::Stopped) {
    throw Interrupted();
  }
  if (report.status == report::ScheduleReport::Status::Infeasible &&
      (command.output.format != Format::Text || command.output.file)) {
    context.console.messages << verdict(report) << '\n';
  }
  return report.makespan ? Exit::Answered : Exit::NoAnswer;
}

Exit execute(const ConvertCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, context.warn());
  Destination(command.output, {&command.model, 1}, context).deliver(to_json(model));
  return Exit::Answered;
}

Exit execute(const SimulateCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, context.warn());
  const Destination destination(command.output, {&command.model, 1}, context);
  destination.deliver(
      simulate(logic_gates_of(model, "simulate"), command.simulation, context.warn()));
  return Exit::Answered;
}

Exit execute(const TheoryCommand& command, const Context& context) {
  context.console.output << command.text;
  return Exit::Answered;
}

}  // namespace culprit::cli
