#include "prolog/database/argument_index.hpp"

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

void ArgumentIndex::sweep(const std::function<bool(Clause&)>& is_gone) {
  unkeyed_.sweep(is_gone);
  for (auto entry = buckets_.begin(); entry != buckets_.end();) {
    entry->second.sweep(is_gone);
    if (entry->second.size() == 0) {
      buckets_.erase(entry++);
    } else {
      ++entry;
    }
  }
}

}  // namespace culprit::prolog
