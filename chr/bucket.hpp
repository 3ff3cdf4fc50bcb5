/// A list of suspensions, newest first: those of one symbol, of one hash value or of one variable.
#pragma once

#include <algorithm>

#include "chr/symbol.hpp"

namespace culprit::chr {

/// A view of two heap cells: a Prolog list, which compiled rules walk as it is, and its counts.
///
/// A removed suspension stays linked until half the list is gone. A rule that is walking the list
/// when it is unlinked goes on from it unharmed.
class Bucket {
 public:
  static constexpr std::size_t cells = 2;

  explicit Bucket(Term* first_cell) : cells_(first_cell) {}
  static void initialise(Term* first_cell) {
    first_cell[0] = "[]"_atom;
    first_cell[1] = Term::count(0);
  }

  [[nodiscard]] Term list() const { return cells_[0]; }
  /// Counts those that are removed and still linked.
  [[nodiscard]] std::size_t length() const { return cells_[1].index() >> 30; }

  /// Requires that it is newer than the others. Does nothing if it is there already.
  [[gnu::always_inline]] void push(Suspension suspension, prolog::Heap& heap,
                                   prolog::Trail& trail) const {
    if (!list().is_cons() || list().cell()[0] != suspension.term()) {
      trail.assign(cells_[0], heap.cons(suspension.term(), list()));
      set_counts(length() + 1, removed(), trail);
    }
  }
  /// In its place by age. Does nothing if it is there already.
  void insert(Suspension suspension, prolog::Heap& heap, prolog::Trail& trail) const;
  /// Makes it hold just these, which are in order.
  void replace(std::span<const Term> suspensions, prolog::Heap& heap, prolog::Trail& trail) const;
  /// One of its suspensions has been removed. A purge is paid for out of `credit`, which does not
  /// backtrack, so a search cannot repeat one purge without end.
  [[gnu::always_inline]] void note_removal(prolog::Trail& trail, std::size_t& credit) const {
    credit += 4;
    if (list().is_cons() && !Suspension(list().cell()[0]).is_alive()) {
      drop_front(trail);
    } else if (2 * (removed() + 1) < length() || credit < length()) {
      set_counts(length(), std::min(removed() + 1, length()), trail);
    } else {
      credit -= length();
      purge(trail);
    }
  }

  template <typename Visit>
  void for_each_alive(const Visit& visit) const {
    for (Term rest = list(); rest.is_cons(); rest = rest.cell()[1]) {
      if (const Suspension suspension(rest.cell()[0]); suspension.is_alive()) {
        visit(suspension);
      }
    }
  }

 private:
  /// Every search starts at the front, so nothing removed may stay there.
  void drop_front(prolog::Trail& trail) const;
  void purge(prolog::Trail& trail) const;
  [[nodiscard]] std::size_t removed() const { return cells_[1].index() & ((1U << 30) - 1); }
  [[gnu::always_inline]] void set_counts(std::size_t length, std::size_t removed,
                                         prolog::Trail& trail) const {
    trail.assign(cells_[1], Term::count(length << 30 | removed));
  }

  Term* cells_;
};

}  // namespace culprit::chr
