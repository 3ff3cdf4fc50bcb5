#include "apps/diagnosis/listing.hpp"

#include <algorithm>
#include <numeric>

namespace culprit::diagnosis {
namespace {

using abduction::Ending;
using report::DiagnosisReport;

std::size_t index(Component component) { return static_cast<std::size_t>(component); }

/// Renumbers the members in the order of their ids, sorts by cost and then by members, and gives
/// the old components in their new order.
std::vector<Component> sort_by_names(std::vector<Candidate>& candidates,
                                     const Catalogue& catalogue) {
  std::vector<Component> by_name(catalogue.size());
  for (std::size_t place = 0; place < by_name.size(); ++place) {
    by_name[place] = static_cast<Component>(place);
  }
  std::ranges::sort(by_name, {},
                    [&](Component each) -> const std::string& { return catalogue.id(each); });
  std::vector<Component> renumbered(by_name.size());
  for (std::size_t place = 0; place < by_name.size(); ++place) {
    renumbered[index(by_name[place])] = static_cast<Component>(place);
  }
  for (Candidate& candidate : candidates) {
    for (Component& member : candidate.members) {
      member = renumbered[index(member)];
    }
    std::ranges::sort(candidate.members);
  }
  std::ranges::sort(candidates, [](const Candidate& a, const Candidate& b) {
    return std::tie(a.cost, a.members) < std::tie(b.cost, b.members);
  });
  return by_name;
}

}  // namespace

/// A cost is the negative logarithm of the odds against all being healthy.
void list_diagnoses(std::span<const Findings> parts, const Catalogue& catalogue, std::size_t limit,
                    DiagnosisReport& report) {
  Listing listing = list_cheapest(parts, catalogue, limit);
  const std::vector<Component> by_name = sort_by_names(listing.candidates, catalogue);
  std::vector<double> log_weights;
  log_weights.reserve(listing.candidates.size());
  for (const Candidate& candidate : listing.candidates) {
    log_weights.push_back(-abduction::cost_value(candidate.cost));
  }
  const std::vector<double> probabilities = shares_of(std::move(log_weights));
  std::vector<std::optional<double>> shares(by_name.size());
  for (std::size_t place = 0; place < probabilities.size(); ++place) {
    const Candidate& candidate = listing.candidates[place];
    report::Diagnosis diagnosis{{}, abduction::cost_value(candidate.cost), probabilities[place]};
    diagnosis.faults.reserve(candidate.members.size());
    for (const Component member : candidate.members) {
      diagnosis.faults.push_back(catalogue.id(by_name[index(member)]));
      shares[index(member)] = shares[index(member)].value_or(0) + diagnosis.probability;
    }
    report.diagnoses.push_back(std::move(diagnosis));
  }
  for (std::size_t place = 0; place < shares.size(); ++place) {
    if (const std::optional<double> share = shares[place]) {
      report.suspects.push_back({catalogue.id(by_name[place]), std::min(*share, 1.0)});
    }
  }
  std::ranges::stable_sort(report.suspects, std::greater(), &report::Suspect::probability);

  Ending ending = listing.is_cut ? Ending::Limited : Ending::Complete;
  bool is_unexplained = false;
  for (const Findings& part : parts) {
    ending = std::max(ending, part.ending);
    is_unexplained = is_unexplained || (part.families.empty() && part.ending == Ending::Complete);
    report.is_proved_minimal = report.is_proved_minimal && part.is_proved_minimal;
    report.engine = part.method == abduction::Method::Search ? "search" : report.engine;
  }
  using Status = DiagnosisReport::Status;
  report.is_complete = is_unexplained || ending == Ending::Complete;
  if (is_unexplained || ending == Ending::Stopped) {
    report.status = is_unexplained ? Status::Unexplained : Status::Stopped;
  } else {
    report.status = report.suspects.empty() ? Status::Healthy : Status::Diagnosed;
  }
}

std::vector<report::Family> ranked_families(const Findings& part, const Catalogue& catalogue) {
  std::vector<report::Family> families;
  std::vector<double> log_weights;
  for (const Family& family : part.families) {
    report::Family& worded = families.emplace_back();
    for (const Choice& choice : family) {
      std::vector<std::string>& ids = worded.choices.emplace_back();
      for (const Component component : choice) {
        ids.push_back(catalogue.id(component));
      }
    }
    std::ranges::sort(worded.choices);
    log_weights.push_back(log_weight(family, catalogue));
  }
  const std::vector<double> shares = shares_of(std::move(log_weights));
  for (std::size_t place = 0; place < families.size(); ++place) {
    families[place].probability = shares[place];
  }
  std::ranges::sort(families, [](const report::Family& a, const report::Family& b) {
    return std::tie(b.probability, a.choices) < std::tie(a.probability, b.choices);
  });
  return families;
}

}  // namespace culprit::diagnosis
