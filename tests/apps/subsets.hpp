/// The slow twin of every app: tries each set of faults.
#pragma once

#include <map>
#include <set>

#include "apps/investigation/diagnoser.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {

using Ids = std::set<std::string>;
using Priors = std::map<std::string, double>;

/// Any kind of minimality, any limit, and hints on or off.
investigation::Options random_options();

class Subsets {
 public:
  Subsets(const Priors& priors, const std::function<bool(const Ids&)>& explains);

  /// Nothing if the report lists what the options ask for.
  [[nodiscard]] std::string compare(const report::DiagnosisReport& report,
                                    const investigation::Options& options,
                                    const std::string& context) const;
  /// Nothing if its conflict is a smallest set of ids with that prefix that meets every diagnosis.
  [[nodiscard]] std::string check_conflict(const report::DiagnosisReport& report,
                                           const std::string& prefix,
                                           const std::string& context) const;

 private:
  [[nodiscard]] Ids set_of(std::size_t bits) const;

  std::vector<std::pair<std::string, abduction::Cost>> components_;
  std::vector<std::size_t> minimal_;  // Sets of them, as bits.
};

}  // namespace culprit::test
