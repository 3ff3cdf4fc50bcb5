#include "apps/cli/job_runner.hpp"

#include <algorithm>

#include "apps/kinds/planning/questions.hpp"
#include "apps/report/diagnosis_words.hpp"
#include "apps/report/page/html.hpp"
#include "apps/report/text.hpp"

namespace culprit::cli {
namespace {

constexpr std::size_t most_kept_suspects = 200;

batch::Outcome outcome_of(batch::Record record, std::string report, Format format) {
  return {std::move(record), std::move(report),
          batch::report_extensions[static_cast<std::size_t>(format)]};
}

batch::Outcome run_job(const PlanCommand& command, const Context& context) {
  const models::Model model = models::read_model(command.model, context.warn());
  const report::ScheduleReport report =
      planning::schedule(plan_of(model), context.complete(command.options));
  return outcome_of({name_of(report.status), verdict(report)},
                    formatted(report, command.output.format), command.output.format);
}

batch::Outcome run_job(const AbduceCommand& command, const Context& context) {
  const report::AbductionReport report = ask(command.files, question_of(command), context.engine);
  batch::Record record{name_of(report.status),
                       report.explanations.empty() ? "" : summary_of(report.explanations[0])};
  record.model = std::filesystem::path(command.files[0]).stem();
  std::map<std::string, double> shares;
  for (const report::Explanation& explanation : report.explanations) {
    for (const std::string& atom : explanation.abduced) {
      shares[atom] += 1 / static_cast<double>(report.explanations.size());
    }
  }
  record.suspects.assign(shares.begin(), shares.end());
  std::ranges::stable_sort(record.suspects, std::greater(),
                           [](const auto& share) { return share.second; });
  record.suspects.resize(std::min(shares.size(), most_kept_suspects));
  return outcome_of(std::move(record), formatted(report, command.output.format),
                    command.output.format);
}

}  // namespace

struct JobRunner::Kept {
  Kept(const DiagnoseCommand& command, std::vector<std::string> own_key, const Context& context)
      : key(std::move(own_key)),
        model(models::read_model(
            command.model, [this](const std::string& warning) { warnings.push_back(warning); })),
        diagnoser(model, command.faults, context.complete(command.options), true) {}

  std::vector<std::string> key;
  std::vector<std::string> warnings;
  models::Model model;
  models::ModelDiagnoser diagnoser;
};

batch::Outcome JobRunner::run(const DiagnoseCommand& command, std::vector<std::string> key,
                              const Context& context) {
  std::erase_if(
      key, [](const std::string& argument) { return argument.starts_with("--observations="); });
  // It is kept only if this job ends well.
  std::shared_ptr<Kept> kept = std::exchange(kept_, nullptr);
  if (!kept || kept->key != key) {
    kept.reset();
    kept = std::make_shared<Kept>(command, std::move(key), context);
  }
  std::ranges::for_each(kept->warnings, context.warn());
  kept->diagnoser.stop_on(context.engine.stop);
  const std::vector<data::Observation> observations =
      observations_for(command, kept->model, context);
  const report::DiagnosisReport report = kept->diagnoser.diagnose(observations, advice_of(command));
  batch::Record record{name_of(report.status), words_for(report).verdict, "", report.model};
  for (const report::Suspect& suspect : report::first(report.suspects, most_kept_suspects)) {
    record.suspects.emplace_back(suspect.id, suspect.probability);
  }
  if (report.status != report::DiagnosisReport::Status::Stopped) {
    kept_ = kept;
  }
  return outcome_of(std::move(record),
                    formatted(report, command.output.format, kept->model, observations),
                    command.output.format);
}

batch::Outcome JobRunner::run(const Request& request, const std::vector<std::string>& arguments,
                              const Context& context) {
  try {
    if (const auto* diagnose = std::get_if<DiagnoseCommand>(&request.command)) {
      return run(*diagnose, arguments, context);
    }
    const auto* plan = std::get_if<PlanCommand>(&request.command);
    return plan != nullptr ? run_job(*plan, context)
                           : run_job(std::get<AbduceCommand>(request.command), context);
  } catch (const prolog::Halted&) {
    return {{"error", "the rules called halt."}};
  } catch (const Interrupted&) {
    return {{"stopped"}};
  } catch (const std::bad_alloc&) {
    return {{"stopped"}};
  } catch (const std::exception& error) {
    return {{"error", error.what()}};
  }
}

std::optional<batch::Outcome> JobRunner::operator()(const std::vector<std::string>& arguments) {
  constexpr std::size_t usual_memory = std::size_t{2} << 30;
  messages_->str("");
  const Console console{*input_, *messages_, *messages_};
  std::variant<Request, Exit> parsed = parse_command_line(arguments, console);
  Request* request = std::get_if<Request>(&parsed);
  if (request == nullptr) {
    const std::string usage = messages_->str();
    return batch::Outcome{{"error", usage.substr(0, usage.find('\n'))}};
  }
  // What earlier jobs left behind must not count against this one.
  const std::size_t memory = request->limits.memory != 0 ? request->limits.memory : usual_memory;
  if (std::exchange(has_worked_, true) && resident_bytes() > memory / 2) {
    return std::nullopt;
  }
  request->limits.threads = 1;
  Watchdog watchdog(request->limits);
  batch::Outcome outcome = run(*request, arguments, Context(console, watchdog, request->limits));
  if (watchdog.was_interrupted()) {
    throw Interrupted();
  }
  if (outcome.record.status == "stopped") {
    outcome.record.result =
        fmt::format("Stopped: {}. {}", watchdog.reason(), outcome.record.result);
  }
  outcome.record.result = page::shortened(trimmed(outcome.record.result));
  outcome.record.messages = page::shortened(trimmed(messages_->str()), 4000);
  return outcome;
}

}  // namespace culprit::cli
