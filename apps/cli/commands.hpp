/// The subcommands. Each throws `InputError` for bad input.
#pragma once

#include "apps/cli/command_line.hpp"
#include "prolog/engine.hpp"

namespace culprit::cli {

struct Context {
  /// Starts the watchdog.
  Context(const Console& own_console, Watchdog& own_watchdog, const Limits& limits);

  [[nodiscard]] Warn warn() const;
  /// With the streams and the limits of this run.
  [[nodiscard]] investigation::Options complete(investigation::Options options) const;

  const Console& console;
  Watchdog& watchdog;
  prolog::EngineOptions engine;
  std::size_t threads;
};

// What a single command and a job of a batch both need.
std::vector<data::Observation> observations_for(const DiagnoseCommand& command,
                                                const models::Model& model, const Context& context);
circuit::AdviceOptions advice_of(const DiagnoseCommand& command);
abduce::Question question_of(const AbduceCommand& command);

Exit execute(const TopLevelCommand& command, const Context& context);
Exit execute(const CheckCommand& command, const Context& context);
Exit execute(const RunCommand& command, const Context& context);
Exit execute(const AbduceCommand& command, const Context& context);
Exit execute(const DiagnoseCommand& command, const Context& context);
Exit execute(const PlanCommand& command, const Context& context);
Exit execute(const BatchCommand& command, const Context& context);
Exit execute(const ConvertCommand& command, const Context& context);
Exit execute(const SimulateCommand& command, const Context& context);
Exit execute(const TheoryCommand& command, const Context& context);

}  // namespace culprit::cli
