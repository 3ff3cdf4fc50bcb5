/// The keys of a job, and the command line that they stand for.
#pragma once

#include <filesystem>

#include "apps/batch/job.hpp"
#include "apps/data/json.hpp"

namespace culprit::batch {

/// Paths start from `folder`.
void read_settings(const data::Json& object, const std::filesystem::path& folder,
                   Settings& settings, const Warn& warn);

/// Gives the job its arguments. An empty `command` is told from the settings. Throws `InputError`.
void fill_in(Job& job, std::string command, Settings& own, const Settings& defaults,
             const data::Place& place);

}  // namespace culprit::batch
