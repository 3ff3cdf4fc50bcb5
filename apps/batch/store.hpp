/// The folder of a batch: a report and a record for each job that is done.
#pragma once

#include <filesystem>

#include "apps/batch/job.hpp"

namespace culprit::batch {

/// What the summary needs of one job.
/// In the order of the formats.
inline constexpr std::array report_extensions{".txt", ".json", ".html", ".svg", ".dot"};

struct Record {
  std::string status;
  std::string result{};    ///< In a few words; for an error, its message.
  std::string messages{};  ///< Warnings, and what rules wrote.
  std::string model{};
  std::vector<std::pair<std::string, double>> suspects{};
  std::string report{};  ///< From the folder. Empty if there is none.
};

struct Outcome {
  Record record;
  std::string report{};
  std::string extension{};
};

class Store {
 public:
  /// Makes the folder.
  explicit Store(std::filesystem::path folder);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// Nothing if it is not done, was done with other inputs, or has lost its report.
  [[nodiscard]] std::optional<Record> find(const std::string& id,
                                           const std::string& fingerprint) const;
  /// The record goes last, so a kill leaves the job either done or not.
  void save(const std::string& id, const std::string& fingerprint, const Outcome& outcome) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace culprit::batch
