/// The contiguous heap on which terms are built.
#pragma once

#include <atomic>
#include <initializer_list>
#include <span>
#include <string_view>

#include "prolog/term/region.hpp"
#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// For a few cells, where a call of `memcpy` would not pay.
[[gnu::always_inline]] inline void copy_cells(const Term* from, std::size_t count, Term* to) {
  for (std::size_t place = 0; place < count; ++place) {
    to[place] = from[place];
    asm("");  // Keeps the compiler from making one.
  }
}

/// Building a term never moves another: garbage is collected only between goals.
class Heap {
 public:
  /// So many cells may be taken with `bump` between two looks at the alarm.
  static constexpr std::size_t slack = 4096;

  explicit Heap(MemoryBudget& budget);

  Term variable() { return make_variable(allocate(1)); }
  Term attributed_variable(Term attributes);
  Term cons(Term head, Term tail) {
    Term* cells = allocate(2);
    cells[0] = head;
    cells[1] = tail;
    return Term::pointer(Tag::List, cells);
  }
  Term list(std::span<const Term> items, Term tail = nil_atom);
  /// An atom when there are no arguments.
  Term compound(Atom name, std::span<const Term> args);
  Term compound(Atom name, std::initializer_list<Term> args) {
    return compound(name, std::span(args.begin(), args.size()));
  }
  /// A compound whose arguments the caller must fill.
  Term unfilled(Functor functor);
  /// A callable term whose arguments are new variables.
  Term most_general(Functor functor);
  Term floating(double value) {
    Term* cells = allocate(2);
    cells[0] = Term::header(BoxKind::Float, 1);
    cells[1] = std::bit_cast<Term>(value);
    return Term::pointer(Tag::Box, cells);
  }
  Term string(std::string_view text);
  /// A box whose raw words the caller must fill.
  Term box(BoxKind kind, std::size_t words);

  static Term make_variable(Term* cell) { return *cell = Term::pointer(Tag::Variable, cell); }

  Term* allocate(std::size_t cells) {
    reserve(cells);
    return bump(cells);
  }
  void reserve(std::size_t cells) { region_.ensure(top_, (cells + slack) * sizeof(Term)); }
  /// Allocates without a check, out of the slack.
  Term* bump(std::size_t cells) { return std::exchange(top_, top_ + cells); }

  [[nodiscard]] Term* top() const { return top_; }
  void reset(Term* top) { top_ = top; }
  [[nodiscard]] std::size_t size() const {
    return static_cast<std::size_t>(top_ - region_.begin<Term>());
  }
  /// The cells that it can give without growing.
  [[nodiscard]] std::size_t room() const {
    return static_cast<std::size_t>(region_.end<Term>() - top_);
  }
  /// Gives back all the memory but room for `cells` more.
  void trim(std::size_t cells);

  /// The one test that the machine makes at each call. It holds when the heap needs room, and
  /// after `ring`, which is how everything else gets the machine's attention.
  [[nodiscard]] bool alarm() const { return top_ >= alarm_.load(std::memory_order_relaxed); }
  /// May be called from any thread.
  void ring() { alarm_.store(nullptr, std::memory_order_relaxed); }
  /// Sets the alarm to go at `size` cells, or sooner if the heap must grow first.
  void set_alarm(std::size_t size);

 private:
  Term* top_;
  std::atomic<Term*> alarm_ = nullptr;
  Region region_;
};

}  // namespace culprit::prolog
