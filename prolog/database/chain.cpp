#include "prolog/database/chain.hpp"

namespace culprit::prolog {

namespace {

Link* new_link(Clause& clause) {
  for (Link& own : clause.links) {
    if (own.clause == nullptr) {
      return &own;
    }
  }
  return new Link;
}

void free_link(Link* link) {
  if (link == &link->clause->links.front() || link == &link->clause->links.back()) {
    link->clause = nullptr;
  } else {
    delete link;
  }
}

}  // namespace

Chain::~Chain() {
  while (front_ != nullptr) {
    free_link(std::exchange(front_, front_->next));
  }
}

void Chain::swap(Chain& other) noexcept {
  std::swap(front_, other.front_);
  std::swap(back_, other.back_);
  std::swap(start_, other.start_);
  std::swap(size_, other.size_);
}

void Chain::add(Clause& clause, End end) {
  // No call sees both the new clause and those before `start_`, so their order does not matter.
  Link* const next = end == End::Front ? start_ : nullptr;
  Link* const previous = next != nullptr ? next->previous : back_;
  Link* const link = new_link(clause);
  *link = {&clause, next, previous};
  (previous != nullptr ? previous->next : front_) = link;
  (next != nullptr ? next->previous : back_) = link;
  if (start_ == next) {
    start_ = link;
  }
  ++size_;
}

void Chain::unlink(Link* link) {
  start_ = start() == link ? link->next : start_;
  (link->previous != nullptr ? link->previous->next : front_) = link->next;
  (link->next != nullptr ? link->next->previous : back_) = link->previous;
  free_link(link);
  --size_;
}

void Chain::sweep(const std::function<bool(Clause&)>& is_gone) {
  for (Link* link = front_; link != nullptr;) {
    Link* const next = link->next;
    if (link->clause->is_erased() && is_gone(*link->clause)) {
      unlink(link);
    }
    link = next;
  }
}

}  // namespace culprit::prolog
