#include "chr/join_plan.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::chr {
namespace {

using Variables = absl::flat_hash_set<Term>;

IndexKey known_arguments(Term pattern, const Variables& known) {
  IndexKey key;
  for (std::uint32_t place = 0; place < pattern.arity() && key.size() < longest_key; ++place) {
    const auto is_unknown = [&](Term part) { return part.is_variable() && !known.contains(part); };
    if (!prolog::any_subterm(pattern.arg(place), is_unknown)) {
      key.push_back(place);
    }
  }
  return key;
}

bool shares_variable(Term pattern, const Variables& known) {
  return prolog::any_subterm(pattern, [&](Term part) { return known.contains(part); });
}

}  // namespace

std::optional<std::size_t> index_for(const IndexKey& key, Symbol& symbol) {
  std::vector<IndexKey>& indexes = symbol.indexes;
  const auto place =
      static_cast<std::size_t>(std::find(indexes.begin(), indexes.end(), key) - indexes.begin());
  if (key.empty() || place == Suspension::most_indexes) {
    return std::nullopt;
  }
  if (place == indexes.size()) {
    indexes.push_back(key);
  }
  return place;
}

std::vector<JoinStep> plan_join(const Occurrence& occurrence, bool reorders) {
  const LinkedRule& rule = *occurrence.rule;
  std::vector<std::size_t> waiting;
  for (std::size_t head = 0; head < rule.heads.size(); ++head) {
    if (head != occurrence.head) {
      waiting.push_back(head);
    }
  }
  std::stable_partition(waiting.begin(), waiting.end(),
                        [&](std::size_t head) { return rule.heads[head].is_removed; });
  Variables known;
  std::vector<JoinStep> steps;
  for (std::size_t last = occurrence.head; !waiting.empty(); last = steps.back().head) {
    const std::vector<Term> learnt = prolog::variables_of(rule.heads[last].pattern);
    known.insert(learnt.begin(), learnt.end());
    const auto promise = [&](std::size_t head) {
      const Term pattern = rule.heads[head].pattern;
      const bool is_all_known = known_arguments(pattern, known).size() == pattern.arity();
      return is_all_known ? 2 : static_cast<int>(shares_variable(pattern, known));
    };
    const auto best = std::max_element(
        waiting.begin(), waiting.end(),
        [&](std::size_t a, std::size_t b) { return reorders && promise(a) < promise(b); });
    const IndexKey key = known_arguments(rule.heads[*best].pattern, known);
    steps.push_back({*best, index_for(key, *rule.symbols[*best])});
    waiting.erase(best);
  }
  return steps;
}

}  // namespace culprit::chr
