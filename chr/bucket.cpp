#include "chr/bucket.hpp"

namespace culprit::chr {

void Bucket::insert(Suspension suspension, prolog::Heap& heap, prolog::Trail& trail) const {
  Term* link = cells_;
  while (link->is_cons() && Suspension(link->cell()[0]).id() > suspension.id()) {
    link = link->cell() + 1;
  }
  if (!link->is_cons() || link->cell()[0] != suspension.term()) {
    trail.assign(*link, heap.cons(suspension.term(), *link));
    set_counts(length() + 1, removed(), trail);
  }
}

void Bucket::replace(std::span<const Term> suspensions, prolog::Heap& heap,
                     prolog::Trail& trail) const {
  trail.assign(cells_[0], heap.list(suspensions));
  set_counts(suspensions.size(), 0, trail);
}

void Bucket::note_removal(prolog::Trail& trail, std::size_t& credit) const {
  credit += 4;
  // Every search starts at the front, so nothing removed may stay there.
  Term rest = list();
  std::size_t dropped = 0;
  for (; rest.is_cons() && !Suspension(rest.cell()[0]).is_alive(); rest = rest.cell()[1]) {
    ++dropped;
  }
  if (dropped > 0) {
    trail.assign(cells_[0], rest);
    set_counts(length() - dropped, removed() - std::min(removed(), dropped - 1), trail);
    return;
  }
  if (2 * (removed() + 1) < length() || credit < length()) {
    set_counts(length(), std::min(removed() + 1, length()), trail);
    return;
  }
  credit -= length();
  std::size_t alive = 0;
  for (Term* link = cells_; link->is_cons();) {
    if (Suspension(link->cell()[0]).is_alive()) {
      link = link->cell() + 1;
      ++alive;
    } else {
      trail.assign(*link, link->cell()[1]);
    }
  }
  set_counts(alive, 0, trail);
}

}  // namespace culprit::chr
