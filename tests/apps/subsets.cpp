#include "subsets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace culprit::test {

using abduction::Minimality;

investigation::Options random_options() {
  return {.selection = {one_in(2) ? static_cast<Minimality>(below(3)) : Minimality::Subset,
                        one_in(3) ? between(1, 4) : 0},
          .uses_hints = !one_in(4)};
}

Subsets::Subsets(const Priors& priors, const std::function<bool(const Ids&)>& explains) {
  for (const auto& [id, prior] : priors) {
    if (prior > 0) {
      components_.emplace_back(id, abduction::cost_of_prior(prior));
    }
  }
  for (std::size_t bits = 0; bits < std::size_t{1} << components_.size(); ++bits) {
    if (std::ranges::none_of(minimal_, [&](std::size_t other) { return (other & ~bits) == 0; }) &&
        explains(set_of(bits))) {
      minimal_.push_back(bits);
    }
  }
}

Ids Subsets::set_of(std::size_t bits) const {
  Ids ids;
  for (; bits != 0; bits &= bits - 1) {
    ids.insert(components_[static_cast<std::size_t>(std::countr_zero(bits))].first);
  }
  return ids;
}

std::string Subsets::compare(const report::DiagnosisReport& report,
                             const investigation::Options& options,
                             const std::string& context) const {
  std::vector<std::pair<abduction::Cost, Ids>> all;
  std::size_t fewest = components_.size();
  for (const std::size_t bits : minimal_) {
    abduction::Cost cost = 0;
    for (std::size_t place = 0; place < components_.size(); ++place) {
      cost += (bits >> place & 1) != 0 ? components_[place].second : 0;
    }
    fewest = std::min(fewest, all.emplace_back(cost, set_of(bits)).second.size());
  }
  std::ranges::sort(all);
  const Minimality minimality = options.selection.minimality;
  std::erase_if(all, [&, least = all.empty() ? 0 : all[0].first](const auto& each) {
    return (minimality == Minimality::Cardinality && each.second.size() > fewest) ||
           (minimality == Minimality::LeastCost && each.first > least + abduction::cost_tolerance);
  });
  const std::size_t limit = options.selection.limit;
  const bool is_cut = limit != 0 && all.size() > limit;
  std::string expected = is_cut ? "cut" : "whole";
  for (const auto& [cost, ids] : std::span(all).first(is_cut ? limit : all.size())) {
    expected += fmt::format(" ({})", fmt::join(ids, " "));
  }
  std::string found = report.is_complete ? "whole" : "cut";
  for (const Diagnosis& diagnosis : report.diagnoses) {
    found += fmt::format(" ({})", fmt::join(diagnosis.faults, " "));
  }
  // The suspects must cover all that cost no more than the last in the list.
  for (const auto& [cost, ids] : all) {
    for (const std::string& id : is_cut&& cost > all[limit - 1].first ? Ids() : ids) {
      found += std::ranges::count(report.suspects, id, &Suspect::id) == 1 ? "" : " without " + id;
    }
  }
  return disagreement(fmt::format("{}minimality {}, limit {}, hints {}", context,
                                  static_cast<int>(minimality), limit, options.uses_hints),
                      found, expected);
}

std::string Subsets::check_conflict(const report::DiagnosisReport& report,
                                    const std::string& prefix, const std::string& context) const {
  Ids given;
  for (const report::Requirement& part :
       report.conflict.value_or(std::vector<report::Requirement>())) {
    given.insert(part.label);
  }
  std::size_t allowed = 0;
  for (std::size_t place = 0; place < components_.size(); ++place) {
    allowed |= components_[place].first.starts_with(prefix) ? std::size_t{1} << place : 0;
  }
  std::size_t fewest = SIZE_MAX;
  bool is_conflict = false;
  for (std::size_t bits = 0; bits <= allowed; ++bits) {
    if ((bits & ~allowed) == 0 &&
        std::ranges::all_of(minimal_, [&](std::size_t other) { return (other & bits) != 0; })) {
      fewest = std::min(fewest, static_cast<std::size_t>(std::popcount(bits)));
      is_conflict = is_conflict || set_of(bits) == given;
    }
  }
  return disagreement(fmt::format("{}the conflict {}", context, fmt::join(given, " ")),
                      is_conflict ? std::to_string(given.size()) : "none", std::to_string(fewest));
}

}  // namespace culprit::test
