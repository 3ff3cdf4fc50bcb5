/// What the healthy model says of the observations: which fail, and whether any could have.
#include <random>
#include <set>

#include "apps/investigation/advice/examiner.hpp"
#include "apps/report/text.hpp"

namespace culprit::investigation {

abduction::WhatIf& Examiner::healthy() {
  if (!healthy_) {
    healthy_setting_ = open_setting();
    healthy_setting_.excluded = encoding_->hypotheses;
    healthy_.emplace(*encoding_, healthy_setting_, stop_);
  }
  return *healthy_;
}

std::vector<report::Failure> Examiner::failures() {
  const Stage stage("find failures");
  std::vector<report::Failure> failures;
  for (std::size_t place = 0; place < facts_.size(); ++place) {
    if (!is_grounded()) {
      if (diagnoser_.search_needs_fault(observations_[place])) {
        failures.push_back({place + 1, {}});
      }
    } else if (abduction::WhatIf& model = healthy();
               !model.holds(assuming(facts_[place], healthy_setting_))) {
      failures.push_back({place + 1, mismatches_in(facts_[place])});
    }
  }
  return failures;
}

std::vector<report::Failure::Mismatch> Examiner::mismatches_in(std::span<const Fact> facts) {
  const std::vector<std::size_t> responses = responses_in(facts);
  const Literals assumed = assuming(facts, healthy_setting_, responses);
  std::vector<std::size_t> listed = responses;
  std::erase_if(listed,
                [&](std::size_t quantity) { return !quantities_.all()[quantity].lists_all; });
  const auto expected = possible_values(healthy(), assumed, listed);
  std::vector<report::Failure::Mismatch> mismatches;
  std::size_t place = 0;
  for (const Fact fact : expected ? facts : facts.first(0)) {
    const auto reading = quantities_.reading_of(fact);
    if (!reading || quantities_.all()[reading->quantity].is_setting) {
      continue;
    }
    const Quantity& quantity = quantities_.all()[reading->quantity];
    std::vector<std::size_t> values =
        quantity.lists_all ? (*expected)[place++] : std::vector<std::size_t>();
    if (!literal_of(fact) || std::ranges::count(values, reading->value) > 0) {
      continue;
    }
    if (!quantity.lists_all) {
      Literals with_own = assumed;
      with_own.push_back(literal_of(fact).value());
      if (healthy().holds(with_own)) {
        continue;
      }
    }
    // A value of which the theory says nothing is always possible, so the others come first.
    const auto is_idle = [&](std::size_t value) { return !bears_on_theory(quantity.facts[value]); };
    if (!std::ranges::all_of(values, is_idle)) {
      std::erase_if(values, is_idle);
    }
    mismatches.push_back({quantity.name,
                          report::some_of(texts_of(reading->quantity, values), 4, " or"),
                          quantity.values[reading->value]});
  }
  return mismatches;
}

bool Examiner::could_fail() {
  std::size_t tries_left = 20'000;
  std::set<std::vector<Fact>> tried;
  for (const std::vector<Fact>& facts : facts_) {
    if (!responses_in(facts).empty() &&
        (!is_grounded() ||
         (tried.insert(facts).second && fails_with_other_values(facts, healthy(), tries_left)))) {
      return true;
    }
  }
  // An observation that cannot fail alone may still contradict the others.
  constexpr std::size_t most_tried = 20;
  for (std::size_t place = 0; !tried.empty() && facts_.size() > 1 && are_observations_linked() &&
                              place < std::min(facts_.size(), most_tried);
       ++place) {
    abduction::WhatIf::Setting setting = healthy_setting_;
    setting.heeds_observations = true;
    setting.replaced = place;
    if (abduction::WhatIf model(*encoding_, setting, stop_);
        fails_with_other_values(facts_[place], model, tries_left)) {
      return true;
    }
  }
  return false;
}

/// Changing one reading nearly always shows it. If not, it changes several at random.
bool Examiner::fails_with_other_values(std::vector<Fact> facts, abduction::WhatIf& model,
                                       std::size_t& tries_left) {
  constexpr std::size_t random_tries = 200;
  const auto fails = [&] {
    return tries_left > 0 && (--tries_left, !model.holds(assuming(facts, healthy_setting_)));
  };
  std::vector<std::pair<Fact*, const Quantity*>> responses;
  for (Fact& fact : facts) {
    if (const auto reading = quantities_.reading_of(fact);
        reading && !quantities_.all()[reading->quantity].is_setting) {
      responses.emplace_back(&fact, &quantities_.all()[reading->quantity]);
    }
  }
  for (const auto& [fact, quantity] : responses) {
    const Fact observed = *fact;
    // With no other value to try, a reading counts as a test if it matters to the theory at all.
    if (quantity->facts.size() == 1 && bears_on_theory(observed)) {
      return true;
    }
    for (const Fact other : quantity->facts) {
      if (*fact = other; other != observed && literal_of(other) && fails()) {
        return true;
      }
    }
    *fact = observed;
  }
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
  for (std::size_t count = 0; count < random_tries && responses.size() > 1; ++count) {
    for (const auto& [fact, quantity] : responses) {
      const Fact other = quantity->facts[random() % quantity->facts.size()];
      *fact = literal_of(other) ? other : *fact;
    }
    if (fails()) {
      return true;
    }
  }
  return false;
}

}  // namespace culprit::investigation
