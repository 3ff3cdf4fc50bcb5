/// Decides which of the examiner's answers a report gets.
#include <fmt/core.h>

#include <algorithm>

#include "apps/data/place.hpp"
#include "apps/investigation/advice/examiner.hpp"
#include "base/spelling.hpp"

namespace culprit::investigation {
namespace {

bool wants_account(const Advice& advice, const report::DiagnosisReport& report) {
  return !advice.explain.empty() || (advice.why && !report.suspects.empty());
}

bool wants_probe(const Advice& advice, const report::DiagnosisReport& report) {
  return advice.next && !report.diagnoses.empty() && report.count != "1";
}

/// In the model's order, and then those that only the rules know.
std::vector<std::string> in_order(const std::vector<std::string>& named,
                                  std::vector<std::string> ids, Examiner& examiner) {
  for (const std::string& id : named) {
    if (std::ranges::count(ids, id) > 0) {
      continue;
    }
    if (!examiner.components().contains(id)) {
      throw InputError(fmt::format("--explain: nothing that can be faulty is called {}.{}",
                                   data::in_quotes(id), did_you_mean(id, ids)));
    }
    ids.push_back(id);
  }
  std::erase_if(ids, [&](const std::string& id) { return std::ranges::count(named, id) == 0; });
  return ids;
}

}  // namespace

bool needs_advice(const Advice& advice, const report::DiagnosisReport& report) {
  return report.status != Report::Status::Stopped &&
         (wants_account(advice, report) || wants_probe(advice, report));
}

void advise(Examiner& examiner, const Advice& advice, std::vector<std::string> ids,
            const SiteOf& site_of, report::DiagnosisReport& report) {
  if (!examiner.is_grounded()) {
    report.notes.emplace_back(
        "The theory does not ground, so there is no probe and no account of a diagnosis.");
    return;
  }
  if (wants_account(advice, report)) {
    report::Account account = examiner.account_for(
        in_order(advice.explain.empty() ? report.diagnoses[0].faults : advice.explain,
                 std::move(ids), examiner),
        report.failures, site_of);
    if (account.unexplained.empty() && !account.is_ruled_out) {
      examiner.add_conflicts(report.failures, account);
    }
    report.account = std::move(account);
  }
  if (wants_probe(advice, report) && !examiner.can_predict()) {
    report.notes.emplace_back(
        "The theory does not ground for readings that were not made, so there is no probe.");
  } else if (wants_probe(advice, report)) {
    report.probe = examiner.best_probe(report.failures, candidates_in(report), advice.out_of_reach);
  }
}

}  // namespace culprit::investigation
