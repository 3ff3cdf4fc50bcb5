/// Reads plans and their finishing times. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/data/model_header.hpp"
#include "apps/data/observations.hpp"
#include "apps/kinds/planning/plan.hpp"

namespace culprit::planning {

Plan read_json_plan(const data::Json& model, const std::string& fallback_name, const Warn& warn);
/// A single-mode PSPLIB file. A step's id is its job number.
Plan read_psplib(std::string_view text, const std::string& file);

void write_json(const Plan& plan, data::ModelText& text);

std::vector<std::string> observable_names(const Plan& plan);
/// Observations are about one run, unless they give a step two different times. Then each is a run
/// of its own.
std::vector<Run> read_runs(const Plan& plan, std::span<const data::Observation> observations);

}  // namespace culprit::planning
