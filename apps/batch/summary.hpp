/// Writes `summary.json`, `summary.csv` and `index.html`, one job at a time.
#pragma once

#include "apps/batch/atomic_file.hpp"
#include "apps/batch/store.hpp"
#include "apps/report/page/html.hpp"

namespace culprit::batch {

/// It holds no times or paths of its own, so however the jobs were run, it is the same.
class Summary {
 public:
  explicit Summary(const std::filesystem::path& folder);

  void add(const std::string& id, const Record& record);
  void commit();

  [[nodiscard]] std::size_t count(const std::string& status) const;
  /// `3 jobs: 2 diagnosed, 1 error. 1 job has warnings.`
  [[nodiscard]] std::string verdict() const;

 private:
  struct Tally {
    std::string model;
    std::string id;
    std::size_t jobs = 0;
    double expected = 0;  ///< The sum of its probabilities.
  };

  void add_row(const std::string& id, const Record& record);
  [[nodiscard]] std::vector<Tally> ranked_suspects() const;
  void write_index(const std::vector<Tally>& suspects) const;

  std::filesystem::path folder_;
  AtomicFile json_;
  AtomicFile csv_;
  report::Markup troubled_rows_;
  report::Markup doubtful_rows_;  ///< Of jobs that have warnings, or tested nothing.
  report::Markup other_rows_;
  std::size_t total_ = 0;
  std::size_t shown_ = 0;
  std::size_t warnings_ = 0;
  std::size_t warned_jobs_ = 0;
  std::size_t untested_jobs_ = 0;
  std::map<std::string, std::size_t> counts_;
  std::map<std::pair<std::string, std::string>, Tally> tallies_;
};

}  // namespace culprit::batch
