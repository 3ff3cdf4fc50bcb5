/// The subcommands. Each throws `InputError` for bad input.
#pragma once

#include "apps/cli/command_line.hpp"
#include "prolog/engine.hpp"

namespace culprit::cli {

struct Context {
  const Console& console;
  Watchdog& watchdog;
  prolog::EngineOptions engine;
  std::size_t threads;
  abduction::Statistics* statistics;
};

Exit execute(const TopLevelCommand& command, const Context& context);
Exit execute(const CheckCommand& command, const Context& context);
Exit execute(const RunCommand& command, const Context& context);
Exit execute(const AbduceCommand& command, const Context& context);
Exit execute(const DiagnoseCommand& command, const Context& context);
Exit execute(const PlanCommand& command, const Context& context);
Exit execute(const ConvertCommand& command, const Context& context);
Exit execute(const SimulateCommand& command, const Context& context);
Exit execute(const TheoryCommand& command, const Context& context);

}  // namespace culprit::cli
