#include "abduction/compiled/family.hpp"

#include <algorithm>

namespace culprit::abduction {

Family family_of(const Members& members) {
  Family family(members.size());
  std::ranges::transform(members, family.begin(), [](std::size_t each) { return Members{each}; });
  return family;
}

Members Selections::take() {
  Members members(family_.size());
  for (std::size_t choice = 0; choice < family_.size(); ++choice) {
    members[choice] = family_[choice][places_[choice]];
  }
  std::ranges::sort(members);
  std::size_t choice = 0;
  for (; choice < family_.size() && ++places_[choice] == family_[choice].size(); ++choice) {
    places_[choice] = 0;
  }
  is_empty_ = choice == family_.size();
  return members;
}

bool EarlierFamilies::try_to_touch(std::size_t hypothesis) {
  const std::size_t before = touched_.size();
  for (const std::size_t place : choices_with_[hypothesis]) {
    ++work_;
    if (Choice& choice = choices_[place]; !std::exchange(choice.is_touched, true)) {
      touched_.push_back(place);
      if (--untouched_counts_[choice.family] == 0) {
        untouch_from(before);
        return false;
      }
    }
  }
  return true;
}

void EarlierFamilies::untouch_from(std::size_t place) {
  for (; touched_.size() > place; touched_.pop_back()) {
    Choice& choice = choices_[touched_.back()];
    choice.is_touched = false;
    ++untouched_counts_[choice.family];
  }
}

void EarlierFamilies::add(const Family& family) {
  untouch_from(0);
  for (const Members& choice : family) {
    for (const std::size_t hypothesis : choice) {
      choices_with_[hypothesis].push_back(choices_.size());
    }
    choices_.push_back({untouched_counts_.size()});
  }
  untouched_counts_.push_back(family.size());
}

}  // namespace culprit::abduction
