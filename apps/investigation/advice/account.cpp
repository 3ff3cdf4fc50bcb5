/// Why a set of components is a diagnosis: what each gave, and which conflict needs it.
#include <algorithm>

#include "apps/investigation/advice/examiner.hpp"

namespace culprit::investigation {
namespace {

using abduction::Literal;
using abduction::WhatIf;

/// A minimal part of `suspects` that cannot all be healthy in the observation. Empty if they can.
std::vector<Literal> minimal_conflict(std::vector<Literal> suspects,
                                      const std::vector<Literal>& observation, WhatIf& what_if) {
  const auto shrinks = [&](std::vector<Literal>& faults) {
    std::vector<Literal> assumed = observation;
    std::ranges::transform(faults, std::back_inserter(assumed), std::bit_not());
    if (what_if.holds(assumed)) {
      return false;
    }
    std::erase_if(faults, [&](Literal fault) { return !what_if.is_in_core(~fault); });
    return true;
  };
  if (!shrinks(suspects)) {
    return {};
  }
  for (const Literal suspect : std::vector(suspects)) {
    if (std::vector fewer = suspects; std::erase(fewer, suspect) > 0 && shrinks(fewer)) {
      suspects = std::move(fewer);
    }
  }
  return suspects;
}

}  // namespace

report::Account Examiner::account_for(const std::vector<std::string>& ids,
                                      std::span<const report::Failure> failures,
                                      const SiteOf& site_of) {
  std::vector<std::pair<std::string, Site>> sites;
  std::vector<std::size_t> touched;
  for (const std::string& id : ids) {
    if (const std::optional<Site> site = site_of(id)) {
      sites.emplace_back(id, *site);
      touched.push_back(site->output);
      touched.insert(touched.end(), site->inputs.begin(), site->inputs.end());
    }
  }
  WhatIf::Setting setting = open_setting(touched);
  setting.excluded = hypotheses_outside(ids);
  WhatIf alone(*encoding_, setting, stop_);
  const auto may_be_faulty = [&](const std::string& id) {
    return components().contains(id) && alone.holds({&components_.at(id), 1});
  };
  for (const report::Failure& failure : failures) {
    if (!alone.holds(assuming(facts_[failure.number - 1], setting))) {
      return std::ranges::all_of(ids, may_be_faulty)
                 ? report::Account{.faults = ids, .unexplained = {failure.number}}
                 : report::Account{.faults = ids, .is_ruled_out = true};
    }
  }

  setting.heeds_observations = true;
  WhatIf together(*encoding_, setting, stop_);
  report::Account account{.faults = ids, .is_ruled_out = !together.holds({})};
  for (const report::Failure& failure :
       failures.first(account.is_ruled_out ? 0 : failures.size())) {
    add_values(failure.number, sites, setting, alone, together, account);
  }
  return account;
}

/// What a component should have given is what it gives when it is healthy and has the same inputs,
/// with nothing else read.
void Examiner::add_values(std::size_t number, std::span<const std::pair<std::string, Site>> sites,
                          const WhatIf::Setting& setting, WhatIf& alone, WhatIf& together,
                          report::Account& account) {
  const std::vector<Fact>& facts = facts_[number - 1];
  for (const auto& [id, site] : sites) {
    std::vector<std::size_t> pins = site.inputs;
    pins.push_back(site.output);
    Literals assumed = assuming(facts, setting, pins);
    std::ranges::copy(literals_of(facts), std::back_inserter(assumed));
    const auto values = possible_values(together, assumed, pins);
    if (!values || values->back().empty()) {
      continue;
    }

    std::vector<std::size_t> free = responses_in(facts);
    free.insert(free.end(), pins.begin(), pins.end());
    assumed = assuming(facts, setting, free);
    for (std::size_t pin = 0; pin < site.inputs.size(); ++pin) {
      if ((*values)[pin].size() == 1) {
        assumed.push_back(
            literal_of(quantities_.all()[pins[pin]].facts[(*values)[pin][0]]).value());
      }
    }
    if (components().contains(id)) {
      assumed.push_back(~components_.at(id));
    }
    const auto due = possible_values(alone, assumed, {&site.output, 1});
    account.values.push_back(
        {number, id, texts_of(site.output, values->back()),
         due ? texts_of(site.output, due->front()) : std::vector<std::string>()});
  }
}

void Examiner::add_conflicts(std::span<const report::Failure> failures, report::Account& account) {
  const WhatIf::Setting setting = open_setting();
  WhatIf what_if(*encoding_, setting, stop_);
  absl::flat_hash_map<std::size_t, std::string> ids;
  for (const auto& [id, literal] : components()) {
    ids.emplace(literal.variable(), id);
  }
  for (const std::string& id : account.faults) {
    std::vector<std::string> others = account.faults;
    std::erase(others, id);
    report::Account::Conflict conflict{0, id, {}};
    for (auto failure = failures.begin(); failure != failures.end() && conflict.components.empty();
         ++failure) {
      for (const Literal fault :
           minimal_conflict(hypotheses_outside(others),
                            assuming(facts_[failure->number - 1], setting), what_if)) {
        conflict.observation = failure->number;
        conflict.components.push_back(ids.at(fault.variable()));
      }
    }
    account.conflicts.push_back(std::move(conflict));
  }
}

}  // namespace culprit::investigation
