/// The keys of a job, and the command line that they stand for.
#pragma once

#include <filesystem>

#include "apps/batch/job.hpp"
#include "apps/input/json.hpp"

namespace culprit::batch {

/// Paths start from `folder`.
void read_settings(const input::Json& object, const std::filesystem::path& folder,
                   Settings& settings, const input::Warn& warn);

/// Gives the job its arguments. An empty `command` is told from the settings. Throws `InputError`.
void fill_in(Job& job, std::string command, Settings& own, const Settings& defaults,
             const input::Place& place);

}  // namespace culprit::batch
