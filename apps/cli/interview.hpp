/// `culprit diagnose --interactive`: asks for one measurement after another.
#pragma once

#include "apps/cli/commands.hpp"

namespace culprit::cli {

/// Gives the last report. The questions go to the messages, and the limits hold for each round.
report::DiagnosisReport interview(const models::Model& model, models::ModelDiagnoser& diagnoser,
                                  std::vector<data::Observation>& observations,
                                  circuit::AdviceOptions advice, const Context& context);

}  // namespace culprit::cli
