/// `culprit batch`
#include <chrono>
#include <ostream>

#include "apps/batch/batch.hpp"
#include "apps/cli/commands.hpp"
#include "apps/report/text.hpp"

namespace culprit::cli {
namespace {

/// One line that is written over and over.
class ProgressLine {
 public:
  explicit ProgressLine(const Console& console) : console_(console) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { write(""); }

  void show(const batch::Progress& progress) {
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    if (seconds < next_ || progress.run == 0) {
      return;
    }
    next_ = seconds + 0.2;
    const std::size_t done = progress.kept + progress.run;
    const auto left = static_cast<long>(seconds * static_cast<double>(progress.total - done) /
                                        static_cast<double>(progress.run));
    write(fmt::format("{} of {} jobs, {}:{:02} left", done, progress.total, left / 60, left % 60));
  }

 private:
  void write(std::string_view text) const {
    if (console_.is_terminal) {
      console_.messages << fmt::format("\r{:50}\r{}", "", text) << std::flush;
    }
  }

  const Console& console_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_ = 0;
};

batch::Progress run_jobs(const batch::Inputs& inputs, batch::Share share, const Context& context) {
  ProgressLine line(context.console);
  return run_share(inputs, share, context.threads(), context.warn(),
                   [&](const batch::Progress& progress) { line.show(progress); });
}

}  // namespace

Exit execute(const BatchCommand& command, const Context& context) {
  context.watchdog.stand_down();  // The limits are those of each job.
  std::ostream& output = context.console.output;
  batch::Inputs inputs = command.inputs;
  if (inputs.model) {
    Model::read(*inputs.model);  // So that a bad model is one error, and not one for each job.
  }
  for (const std::string& table : command.tables) {
    read_text_file(abduce::fact_table_in(table).file);  // The same for a table that all jobs share.
  }
  if (inputs.each) {
    abduce::check_fact_name(*inputs.each, "--each");
  }
  inputs.defaults.insert({"format", {"json"}});
  if (!command.only_merges) {
    const batch::Share share =
        command.share ? batch::parse_share(*command.share) : batch::share_from_environment();
    const batch::Progress progress = run_jobs(inputs, share, context);
    context.console.messages << fmt::format(
        "Ran {}, and kept {} from before.{}\n", report::counted(progress.run, "job"), progress.kept,
        progress.is_interrupted ? " Interrupted: the same command goes on from here." : "");
    if (share.count > 1) {
      output << fmt::format(
          "This was shard {}/{}. When all are done, run it with --merge, and no --shard.\n",
          share.index + 1, share.count);
      return progress.is_interrupted ? Exit::Stopped : Exit::Answered;
    }
  }
  const batch::Totals totals = merge(inputs);
  output << fmt::format("{} See {}.\n", totals.verdict,
                        (std::filesystem::path(inputs.out) / "index.html").string());
  if (totals.missing > 0) {
    output << report::printable(fmt::format(
        "Missing: {}{}.\n", fmt::join(totals.first_missing, ", "),
        totals.missing > totals.first_missing.size() ? ", and more that the summary names" : ""));
    return Exit::Stopped;
  }
  return totals.unanswered > 0 ? Exit::NoAnswer : Exit::Answered;
}

}  // namespace culprit::cli
