#include "abduction/compiled/loop_formulas.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace culprit::abduction {

Loop find_unfounded(std::span<const RecursiveRule> rules,
                    const std::function<bool(Literal)>& is_true) {
  std::set<Literal> unfounded;
  std::multimap<Literal, std::size_t> waiting;
  std::vector<std::size_t> missing(rules.size());
  std::vector<Literal> founded;
  for (std::size_t place = 0; place < rules.size(); ++place) {
    const RecursiveRule& rule = rules[place];
    if (is_true(rule.head) && is_true(rule.body)) {
      unfounded.insert(rule.head);
      missing[place] = rule.inner.size();
      for (const Literal condition : rule.inner) {
        waiting.emplace(condition, place);
      }
      if (rule.inner.empty()) {
        founded.push_back(rule.head);
      }
    }
  }
  while (!founded.empty()) {
    const Literal atom = founded.back();
    founded.pop_back();
    if (unfounded.erase(atom) == 0) {
      continue;
    }
    for (auto [entry, end] = waiting.equal_range(atom); entry != end; ++entry) {
      if (--missing[entry->second] == 0) {
        founded.push_back(rules[entry->second].head);
      }
    }
  }

  Loop loop{{unfounded.begin(), unfounded.end()}, {}};
  const auto is_inside = [&](Literal atom) { return unfounded.contains(atom); };
  for (const RecursiveRule& rule : rules) {
    if (is_inside(rule.head) && std::none_of(rule.inner.begin(), rule.inner.end(), is_inside)) {
      loop.outside_supports.push_back(rule.body);
    }
  }
  return loop;
}

}  // namespace culprit::abduction
