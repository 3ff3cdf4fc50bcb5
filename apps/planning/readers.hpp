/// Reads plans and their finishing times. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/input/model_header.hpp"
#include "apps/input/observations.hpp"
#include "apps/planning/plan.hpp"

namespace culprit::planning {

Plan read_json_plan(const input::Json& model, const std::string& fallback_name,
                    const input::Warn& warn);
/// A single-mode PSPLIB file. A step's id is its job number.
Plan read_psplib(std::string_view text, const std::string& file);

void write_json(const Plan& plan, input::ModelText& text);

std::vector<std::string> observable_names(const Plan& plan);
/// Observations are about one run, unless they give a step two different times. Then each is a run
/// of its own.
std::vector<Run> read_runs(const Plan& plan, std::span<const input::Observation> observations);

}  // namespace culprit::planning
