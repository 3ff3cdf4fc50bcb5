/// An ordered list of clauses, and a cursor that walks it under the logical update view.
#pragma once

#include <functional>

#include "prolog/database/clause.hpp"

namespace culprit::prolog {

enum class End : bool { Front, Back };

/// An erased clause stays linked until `sweep`, so that calls under way can still reach it.
class Chain {
 public:
  Chain() = default;
  Chain(Chain&& other) noexcept { swap(other); }
  Chain& operator=(Chain&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Chain();

  void add(Clause& clause, End end);
  /// Unlinks the erased clauses for which `is_gone` holds.
  void sweep(const std::function<bool(Clause&)>& is_gone);

  /// Requires a link of this chain, which no call can still reach.
  void unlink(Link* link);

  /// Where a new call starts. It skips the erased clauses at the front once and for all, so a
  /// predicate serves well as a queue or a stack.
  const Link* start() {
    while (start_ != nullptr && start_->clause->is_erased()) {
      start_ = start_->next;
    }
    return start_;
  }
  /// The first link, erased or not.
  [[nodiscard]] const Link* front() const { return front_; }
  /// Counts erased clauses too.
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void swap(Chain& other) noexcept;

  Link* front_ = nullptr;
  Link* back_ = nullptr;
  Link* start_ = nullptr;
  std::size_t size_ = 0;
};

/// Always rests on the next clause that may match, so the last answer leaves no choice point.
class ClauseCursor {
 public:
  ClauseCursor() = default;
  /// Passes over clauses whose argument at `place` cannot match `key`.
  ClauseCursor(const Link* link, Generation generation, std::size_t place, Term key)
      : link_(link), generation_(generation), place_(place), key_(key) {
    seek();
  }

  [[nodiscard]] bool is_done() const { return link_ == nullptr; }
  [[nodiscard]] Generation generation() const { return generation_; }
  [[nodiscard]] Clause& peek() const { return *link_->clause; }
  Clause& take() {
    Clause& clause = peek();
    link_ = link_->next;
    seek();
    return clause;
  }

 private:
  [[gnu::always_inline]] void seek() {
    for (; link_ != nullptr; link_ = link_->next) {
      const Term key = link_->clause->keys[place_];
      if ((key == key_ || key.is_none() || key_.is_none()) &&
          link_->clause->is_visible(generation_)) {
        break;
      }
    }
  }

  const Link* link_;
  Generation generation_;
  std::size_t place_;
  Term key_;
};

}  // namespace culprit::prolog
