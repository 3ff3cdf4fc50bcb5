/// A job is a command line with a name. This reads jobs from files, folders and lists.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "apps/data/place.hpp"

namespace culprit::batch {

struct Job {
  std::string id;
  std::vector<std::string> arguments{};
  std::vector<std::string> files{};  ///< Those that the arguments name.
  std::string options{};             ///< The arguments, with each path cut to its last part.
  std::string problem{};             ///< Why it cannot be run at all.
};

/// By the keys of a job list. A flag has the value `true`.
using Settings = std::map<std::string, std::vector<std::string>>;

struct Inputs {
  std::vector<std::string> paths;
  /// With a model, the files in `paths` hold observations of it.
  std::optional<std::string> model{};
  Settings defaults{};  ///< For each job that takes them and has none of its own.
  std::string out{};
  std::function<bool(const std::string&)> is_model_file{};
};

/// Always in the same order, and with distinct ids. Throws `InputError` if an input is unreadable.
void for_each_job(const Inputs& inputs, const Warn& warn,
                  const std::function<void(const Job&)>& visit);

}  // namespace culprit::batch
