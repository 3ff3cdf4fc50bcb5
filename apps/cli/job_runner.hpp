/// Runs the command line of one job after another, inside a worker of a batch.
#pragma once

#include <memory>
#include <sstream>

#include "apps/batch/store.hpp"
#include "apps/cli/commands.hpp"

namespace culprit::cli {

/// A `batch::Runner`. It keeps the last model, read and grounded, for the next job.
class JobRunner {
 public:
  std::optional<batch::Outcome> operator()(const std::vector<std::string>& arguments);

 private:
  struct Kept;

  batch::Outcome run(const Request& request, const std::vector<std::string>& arguments,
                     const Context& context);
  batch::Outcome run(const DiagnoseCommand& command, std::vector<std::string> key,
                     const Context& context);

  std::shared_ptr<Kept> kept_;
  // The kept engine holds on to these.
  std::shared_ptr<std::istringstream> input_ = std::make_shared<std::istringstream>();
  std::shared_ptr<std::ostringstream> messages_ = std::make_shared<std::ostringstream>();
  bool has_worked_ = false;
};

}  // namespace culprit::cli
