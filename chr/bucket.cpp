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

void Bucket::drop_front(prolog::Trail& trail) const {
  Term rest = list();
  std::size_t dropped = 0;
  for (; rest.is_cons() && !Suspension(rest.cell()[0]).is_alive(); rest = rest.cell()[1]) {
    ++dropped;
  }
  trail.assign(cells_[0], rest);
  set_counts(length() - dropped, removed() - std::min(removed(), dropped - 1), trail);
}

void Bucket::purge(prolog::Trail& trail) const {
  std::size_t alive = 0;
  for (Term* link = cells_; link->is_cons();) {
    Term rest = *link;
    while (rest.is_cons() && !Suspension(rest.cell()[0]).is_alive()) {
      rest = rest.cell()[1];
    }
    if (rest != *link) {
      trail.assign(*link, rest);
    }
    if (rest.is_cons()) {
      link = rest.cell() + 1;
      ++alive;
    }
  }
  set_counts(alive, 0, trail);
}

}  // namespace culprit::chr
