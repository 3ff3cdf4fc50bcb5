/// From findings to the lists of a report.
#pragma once

#include "apps/diagnosis/families.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::diagnosis {

/// Fills in the status, the diagnoses and the suspects. A diagnosis takes one from each part.
void list_diagnoses(std::span<const Findings> parts, const Catalogue& catalogue, std::size_t limit,
                    report::DiagnosisReport& report);

/// The families of a part, the likeliest first. Probabilities are relative to them all.
std::vector<report::Family> ranked_families(const Findings& part, const Catalogue& catalogue);

}  // namespace culprit::diagnosis
