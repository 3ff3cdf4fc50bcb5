/// From findings to the lists of a report.
#pragma once

#include "apps/investigation/families.hpp"
#include "apps/investigation/options.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::investigation {

/// A report that says "stopped", for a kind to fill in.
report::DiagnosisReport blank_report(const Options& options);

/// Fills in the status, the diagnoses and the suspects. A diagnosis takes one from each part.
void list_diagnoses(std::span<const Findings> parts, const Catalogue& catalogue,
                    const Options& options, report::DiagnosisReport& report);

/// The same for a model that is one part, with its diagnoses also grouped into families.
void list_with_families(Findings findings, const Catalogue& catalogue, const Options& options,
                        report::DiagnosisReport& report);

/// The families of a part, the likeliest first. Probabilities are relative to them all.
std::vector<report::Family> ranked_families(const Findings& part, const Catalogue& catalogue);

/// Lets a kind go through its components, and describe those that are suspect.
class Descriptions {
 public:
  explicit Descriptions(std::vector<Suspect>& suspects) {
    for (Suspect& suspect : suspects) {
      by_id_.emplace(suspect.id, &suspect.description);
    }
  }

  /// Null unless it is suspect.
  [[nodiscard]] std::string* of(std::string_view id) const {
    const auto found = by_id_.find(id);
    return found != by_id_.end() ? found->second : nullptr;
  }

 private:
  absl::flat_hash_map<std::string_view, std::string*> by_id_;
};

}  // namespace culprit::investigation
