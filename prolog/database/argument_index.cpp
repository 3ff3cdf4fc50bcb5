#include "prolog/database/argument_index.hpp"

#include <absl/container/flat_hash_set.h>

namespace culprit::prolog {

ArgumentIndex::ArgumentIndex(std::size_t place, Chain& clauses) : place_(place) {
  for (const auto* link = clauses.start(); link != nullptr; link = link->next) {
    if (!link->clause->is_erased()) {
      add(*link->clause, End::Back);
    }
  }
}

bool ArgumentIndex::is_wasteful(std::size_t place, Chain& clauses) {
  constexpr std::size_t most_copies = 16;
  std::size_t unkeyed = 0;
  for (const auto* link = clauses.start(); link != nullptr; link = link->next) {
    unkeyed += link->clause->key(place).is_none() ? 1 : 0;
  }
  return unkeyed > most_copies || 2 * unkeyed > clauses.size();
}

void ArgumentIndex::add(Clause& clause, End end) {
  const Term key = clause.key(place_);
  if (key.is_none()) {
    unkeyed_.add(clause, end);
    for (auto& [other_key, bucket] : buckets_) {
      bucket.add(clause, end);
    }
    return;
  }
  const auto [entry, is_new] = buckets_.try_emplace(key);
  for (const auto* link = unkeyed_.start(); is_new && link != nullptr; link = link->next) {
    entry->second.add(*link->clause, End::Back);
  }
  entry->second.add(clause, end);
}

void ArgumentIndex::sweep(std::span<const std::unique_ptr<Clause>> gone,
                          const std::function<bool(Clause&)>& is_gone) {
  constexpr std::size_t short_bucket = 4;
  absl::flat_hash_set<Term> swept;
  const auto sweep_bucket = [&](auto entry) {
    if (entry->second.size() <= short_bucket || swept.insert(entry->first).second) {
      entry->second.sweep(is_gone);
    }
    if (entry->second.size() == 0) {
      buckets_.erase(entry);
    }
  };
  for (const std::unique_ptr<Clause>& clause : gone) {
    const Term key = clause->key(place_);
    if (const auto entry = buckets_.find(key); entry != buckets_.end()) {
      sweep_bucket(entry);
    } else if (key.is_none() && swept.insert(key).second) {
      unkeyed_.sweep(is_gone);
      for (auto each = buckets_.begin(); each != buckets_.end();) {
        sweep_bucket(each++);
      }
    }
  }
}

}  // namespace culprit::prolog
