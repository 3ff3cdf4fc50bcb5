#include "prolog/term/walk.hpp"

#include <absl/container/flat_hash_set.h>

namespace culprit::prolog {

struct CycleGuard::Seen : absl::flat_hash_set<std::pair<Term, Term>> {};

void CycleGuard::Deleter::operator()(Seen* seen) const { delete seen; }

bool CycleGuard::look_up(Term first, Term second) {
  constexpr std::size_t remember_every = 61;
  if (!seen_) {
    seen_.reset(new Seen);
  }
  if (seen_->contains(std::pair(first, second))) {
    return true;
  }
  if (++misses_ % remember_every == 0) {
    seen_->emplace(first, second);
  }
  return false;
}

}  // namespace culprit::prolog
