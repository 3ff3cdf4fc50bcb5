/// `culprit diagnose --interactive`: asks for one measurement after another.
#pragma once

#include "apps/cli/commands.hpp"

namespace culprit::cli {

/// Gives the last report. The questions go to the messages, and the limits hold for each round.
Report interview(Investigation& investigation, Advice advice, const Context& context);

}  // namespace culprit::cli
