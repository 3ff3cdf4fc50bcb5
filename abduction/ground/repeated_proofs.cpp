#include "abduction/ground/repeated_proofs.hpp"

#include <algorithm>

namespace culprit::abduction {

bool RepeatedProofs::is_repeated(AtomId atom) {
  for (std::vector<Condition> waiting{atom}; !waiting.empty();) {
    const Condition next = waiting.back();
    waiting.pop_back();
    const auto place = static_cast<std::size_t>(next);
    if (next <= 0 || (place < tests_.size() && tests_[place]) || !visited_.insert(next).second) {
      continue;
    }
    if (has_two_proofs(next)) {
      visited_.clear();
      return true;
    }
    const Body conditions = program_[next].bodies;
    waiting.insert(waiting.end(), conditions.begin(), conditions.end());
  }
  return false;
}

bool RepeatedProofs::has_two_proofs(AtomId atom) const {
  std::vector<Body> bodies;
  program_[atom].for_each_body([&](Body body) { bodies.push_back(body); });
  if (bodies.size() < 2) {
    return false;
  }
  std::vector<absl::flat_hash_set<Condition>> earlier;
  for (const Body body : bodies) {
    absl::flat_hash_set<Condition> own = consequences(body);
    const auto excludes = [&](const absl::flat_hash_set<Condition>& other) {
      return std::ranges::any_of(own, [&](Condition each) { return other.contains(-each); });
    };
    if (excludes(own)) {
      continue;
    }
    if (!std::ranges::all_of(earlier, excludes)) {
      return true;
    }
    earlier.push_back(std::move(own));
  }
  return false;
}

/// What follows without any case analysis: a true atom with one rule makes its body true, and a
/// false atom makes each body of one condition false.
absl::flat_hash_set<Condition> RepeatedProofs::consequences(Body body) const {
  absl::flat_hash_set<Condition> known;
  for (std::vector<Condition> waiting(body.begin(), body.end()); !waiting.empty();) {
    const Condition next = waiting.back();
    waiting.pop_back();
    if (!known.insert(next).second) {
      continue;
    }
    const GroundAtom atom = program_[next];
    atom.for_each_body([&](Body own) {
      if (next > 0 && own.size() + 1 == atom.bodies.size()) {
        waiting.insert(waiting.end(), own.begin(), own.end());
      } else if (next < 0 && own.size() == 1) {
        waiting.push_back(-own.front());
      }
    });
  }
  return known;
}

}  // namespace culprit::abduction
