#include "pfc/index.hpp"

#include "prolog/term/inspect.hpp"

namespace culprit::pfc {

Places ground_places(Term pattern) {
  Places places = 0;
  for (std::size_t place = 0; place < std::min(pattern.arity(), 32U); ++place) {
    const Term arg = pattern.arg(place);
    places |= arg.is_atomic() || prolog::is_ground(arg) ? 1U << place : 0;
  }
  return places;
}

std::uint64_t Index::key_of(Term term) const {
  std::uint64_t key = 0;
  for (Places rest = places_; rest != 0; rest &= rest - 1) {
    const Term arg = term.arg(static_cast<Places>(std::countr_zero(rest)));
    const auto hash = arg.has_cell() ? prolog::ground_hash(arg) : arg.bits();
    if (!hash) {
      return loose_key;
    }
    key = prolog::mix_hash(key, *hash);
  }
  return key == loose_key ? key + 1 : key;
}

Id<Bucket> Index::find(Term pattern) const {
  const auto found = buckets_.find(key_of(pattern));
  return found != buckets_.end() ? found->second : Id<Bucket>{};
}

Id<Bucket> Index::bucket_for(Term term) {
  const auto [found, is_new] = buckets_.try_emplace(key_of(term));
  if (is_new) {
    found->second = network_.buckets.make({this, found->first});
    loose_ = found->first == loose_key ? found->second : loose_;
  }
  return found->second;
}

void Index::add(Id<Fact> fact, Term head) {
  const Id<Bucket> bucket = bucket_for(head);
  Id<Entry>& entries = network_.facts[fact].entries;
  entries = network_.entries.make({fact, bucket, entries});
  network_.buckets[bucket].entries.push_back(network_.entries, entries);
}

void Index::add(Id<Trigger> trigger, Term pattern) {
  const Id<Bucket> bucket = network_.triggers[trigger].bucket = bucket_for(pattern);
  network_.buckets[bucket].triggers.push_back(network_.triggers, trigger);
}

void Index::remove(Id<Entry> entry) {
  const Id<Bucket> bucket = network_.entries[entry].bucket;
  network_.buckets[bucket].entries.erase(network_.entries, entry);
  network_.entries.free(entry);
  free_if_empty(bucket);
}

void Index::remove(Id<Trigger> trigger) {
  const Id<Bucket> bucket = network_.triggers[trigger].bucket;
  network_.buckets[bucket].triggers.erase(network_.triggers, trigger);
  free_if_empty(bucket);
}

void Index::free_if_empty(Id<Bucket> bucket) {
  if (const Bucket& held = network_.buckets[bucket];
      held.entries.empty() && held.triggers.empty()) {
    buckets_.erase(held.key);
    loose_ = bucket == loose_ ? Id<Bucket>{} : loose_;
    network_.buckets.free(bucket);
  }
}

void Index::find_triggers(Id<Bucket> home, std::vector<Id<Trigger>>& found) const {
  const auto take = [&](Id<Bucket> bucket) {
    for (const Id<Trigger> trigger : network_.buckets[bucket].triggers.in(network_.triggers)) {
      found.push_back(trigger);
    }
  };
  if (home && home != loose_) {
    take(home);
    return;
  }
  for (const auto& [key, bucket] : buckets_) {
    take(bucket);
  }
}

}  // namespace culprit::pfc
