#include "apps/investigation/advice/quantities.hpp"

namespace culprit::investigation {

Quantity& Quantities::add(const std::string& name, const std::string& value, Term fact,
                          bool is_setting) {
  const Fact number = diagnoser_.grounding().number_of(fact, diagnoser_.engine().heap());
  if (const std::optional<Reading> known = reading_of(number)) {
    return all_[known->quantity];
  }
  const auto [entry, is_new] = places_.try_emplace(name, all_.size());
  Quantity& quantity = is_new ? all_.emplace_back(Quantity{name, is_setting}) : all_[entry->second];
  readings_.resize(std::max(readings_.size(), number + 1));
  readings_[number] = {entry->second, quantity.values.size()};
  quantity.values.push_back(value);
  quantity.facts.push_back(number);
  return quantity;
}

void Quantities::expect_all() const {
  for (const Quantity& quantity : all_) {
    for (const Fact fact : quantity.facts) {
      diagnoser_.grounding().expect(fact);
    }
  }
}

}  // namespace culprit::investigation
