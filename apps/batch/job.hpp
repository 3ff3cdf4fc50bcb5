/// Reads jobs from files, folders and lists.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "apps/data/place.hpp"

namespace culprit::batch {

struct Job {
  std::string id;
  std::vector<std::string> arguments{};  ///< Its command, and then `key=value` for each setting.
  std::vector<std::string> files{};      ///< Those that the arguments name.
  std::string options{};  ///< For the fingerprint: the settings, without the folders of paths.
  std::string problem{};  ///< Why it cannot be run at all.
};

/// By the keys of a job list. A flag has the value `true`.
using Settings = std::map<std::string, std::vector<std::string>>;

struct Inputs {
  std::vector<std::string> paths;
  /// With a model, the files in `paths` hold observations of it.
  std::optional<std::string> model{};
  /// With a name, they are tables of facts for that predicate, and the defaults have the query.
  std::optional<std::string> each{};
  Settings defaults{};  ///< For each job that takes them and has none of its own.
  std::string out{};
};

/// Always in the same order, and with distinct ids. Throws `InputError` if an input is unreadable.
void for_each_job(const Inputs& inputs, const Warn& warn,
                  const std::function<void(const Job&)>& visit);

}  // namespace culprit::batch
