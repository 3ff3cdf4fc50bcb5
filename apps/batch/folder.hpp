/// Finds the files of a folder that are jobs.
#pragma once

#include <filesystem>

#include "apps/batch/job.hpp"

namespace culprit::batch {

/// The table of observations that stands beside a model and has its name.
std::optional<std::filesystem::path> table_beside(const std::filesystem::path& model);

/// In and below the folder, as sorted paths from it. One warning names the files that no job reads,
/// but for rule files, hidden files and the results of batches.
std::vector<std::string> job_files_in(const std::filesystem::path& folder, const Inputs& inputs,
                                      const Warn& warn);

}  // namespace culprit::batch
