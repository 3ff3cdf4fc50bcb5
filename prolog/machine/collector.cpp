#include "prolog/machine/collector.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <vector>

namespace culprit::prolog {
namespace {

/// `std::popcount` is a call, unless the build is only for processors with that instruction.
inline std::size_t ones_in(std::uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return ((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56;
}

/// A bit for each cell of a range.
class CellBits {
 public:
  CellBits(Term* begin, Term* end)
      : begin_(begin), end_(end), words_(static_cast<std::size_t>(end - begin) / 64 + 1) {}

  [[nodiscard]] bool covers(const Term* cell) const { return begin_ <= cell && cell < end_; }
  [[nodiscard]] bool test(const Term* cell) const {
    return (words_[place(cell) / 64] & bit(cell)) != 0;
  }
  /// True if the bit was clear.
  bool set(const Term* cell) {
    std::uint64_t& word = words_[place(cell) / 64];
    return (std::exchange(word, word | bit(cell)) & bit(cell)) == 0;
  }

  void set_all(const Term* first, std::size_t count) {
    for (std::size_t from = place(first), end = from + count; from < end;) {
      const std::size_t taken = std::min(64 - from % 64, end - from);
      words_[from / 64] |= ~std::uint64_t{0} >> (64 - taken) << from % 64;
      from += taken;
    }
  }

  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
        visit(begin_ + 64 * word + std::countr_zero(bits));
      }
    }
  }

  /// To be called between the last `set` and the first `packed`.
  void count() {
    std::size_t total = 0;
    counts_before_.reserve(words_.size());
    for (const std::uint64_t word : words_) {
      counts_before_.push_back(total);
      total += ones_in(word);
    }
  }
  /// Where `cell` is once the cells with a bit have slid together.
  [[nodiscard]] Term* packed(const Term* cell) const {
    const std::size_t word = place(cell) / 64;
    return begin_ + counts_before_[word] + ones_in(words_[word] & (bit(cell) - 1));
  }

 private:
  [[nodiscard]] std::size_t place(const Term* cell) const {
    return static_cast<std::size_t>(cell - begin_);
  }
  [[nodiscard]] std::uint64_t bit(const Term* cell) const {
    return std::uint64_t{1} << place(cell) % 64;
  }

  Term* begin_;
  Term* end_;
  std::vector<std::uint64_t> words_;
  std::vector<std::size_t> counts_before_;
};

class Collector {
 public:
  Collector(const Roots& roots, Heap& heap, Trail& trail)
      : roots_(roots),
        heap_(heap),
        trail_(trail),
        live_(roots.base->heap_top, heap.top()),
        frame_roots_(reinterpret_cast<Term*>(roots.base->frame_top),
                     reinterpret_cast<Term*>(roots.frame_top)) {
    for (Choice* choice = roots.choice; choice != roots.base->previous; choice = choice->previous) {
      choices_.push_back(choice);
    }
    std::reverse(choices_.begin(), choices_.end());
  }

  void run() {
    tidy_trail();
    find_frame_roots();
    for_each_root([&](Term& root) { mark(root); });
    mark_old_values();
    filter_trail([&](const Trail::Entry& entry, const Choice& /*choice*/) {
      return !live_.covers(entry.cell) || live_.test(entry.cell);
    });

    live_.count();
    for_each_root([&](Term& root) { root = moved(root); });
    for (Trail::Entry& entry : entries()) {
      entry = {live_.covers(entry.cell) ? live_.packed(entry.cell) : entry.cell, moved(entry.old)};
    }
    for (Choice* choice : choices_) {
      choice->heap_top = live_.packed(choice->heap_top);
    }
    slide();
    trail_.set_boundary(roots_.choice->heap_top);
  }

 private:
  std::span<Trail::Entry> entries() { return {roots_.base->trail_top, trail_.top()}; }

  /// Keeps the entries that `keep` accepts. It sees each with the choice point that undoes it.
  template <typename Keep>
  void filter_trail(const Keep& keep) {
    Trail::Entry* kept = roots_.base->trail_top;
    for (std::size_t place = 0; place < choices_.size(); ++place) {
      Trail::Entry* entry = std::exchange(choices_[place]->trail_top, kept);
      Trail::Entry* end =
          place + 1 < choices_.size() ? choices_[place + 1]->trail_top : trail_.top();
      for (; entry != end; ++entry) {
        if (keep(*entry, *choices_[place])) {
          *kept++ = *entry;
        }
      }
    }
    trail_.truncate(kept);
  }

  /// Drops the entries that cuts have left behind, and all but the first for a cell that was
  /// assigned many times. Without this a loop that updates a store could not run for ever.
  void tidy_trail() {
    absl::flat_hash_set<std::pair<const Term*, const Choice*>> assigned;
    filter_trail([&](const Trail::Entry& entry, const Choice& choice) {
      const bool is_covered = live_.covers(entry.cell);
      if ((is_covered && entry.cell >= choice.heap_top) ||
          (!entry.is_binding() && !assigned.emplace(entry.cell, &choice).second)) {
        return false;
      }
      if (!is_covered) {
        older_roots_.push_back(entry.cell);
      }
      return true;
    });
    std::sort(older_roots_.begin(), older_roots_.end());
    older_roots_.erase(std::unique(older_roots_.begin(), older_roots_.end()), older_roots_.end());
  }

  void find_frame_roots() {
    CellBits visited = frame_roots_;
    const auto follow = [&](Frame* frame, const Instruction* continuation) {
      for (bool is_new = true; is_new && frame >= roots_.base->frame_top;) {
        for (std::size_t slot = 0; slot < frame->size; ++slot) {
          if (slot_is_live(continuation, slot)) {
            frame_roots_.set(frame->slots() + slot);
          }
        }
        is_new = visited.set(reinterpret_cast<Term*>(frame));
        continuation = frame->continuation;
        frame = frame->parent;
      }
    };
    follow(roots_.frame, roots_.continuation);
    for (Choice* choice : choices_) {
      follow(choice->frame, choice->continuation);
    }
  }

  /// Visits each root exactly once.
  template <typename Visit>
  void for_each_root(const Visit& visit) {
    std::for_each(roots_.registers.begin(), roots_.registers.end(), visit);
    frame_roots_.for_each([&](Term* slot) { visit(*slot); });
    for (Choice* choice : choices_) {
      std::for_each_n(choice->registers(), choice->size, visit);
    }
    for (Term* cell : older_roots_) {
      visit(*cell);
    }
  }

  void mark_old_values() {
    for (const Trail::Entry& entry : entries()) {
      if (!entry.is_binding()) {
        mark(entry.old);
      } else if (entry.old.is_attributed()) {
        mark(Term::pointer(Tag::List, entry.cell));  // The variable and its attributes.
      }
    }
  }

  void mark(Term root) {
    for (Term term = root;;) {
      if (is_inside(term)) {
        term = mark_cells_of(term);
      } else if (unscanned_.empty()) {
        return;
      } else {
        term = unscanned_.back();
        unscanned_.pop_back();
      }
    }
  }

  /// Gives a term in those cells that is still to be marked, or a constant. Others are put aside.
  [[gnu::always_inline]] Term mark_cells_of(Term term) {
    Term* const cell = term.cell();
    if (term.is_cons()) {
      if (const Term tail = mark_cell(cell + 1); is_inside(tail)) {
        unscanned_.push_back(tail);
      }
      return mark_cell(cell);
    }
    if (term.is_variable()) {
      return mark_cell(cell);
    }
    if (live_.test(cell)) {
      return nil_atom;
    }
    const std::size_t size = term.is_box() ? cell->header_words() : cell->header_functor().arity;
    live_.set_all(cell, 1 + size);
    Term next = nil_atom;
    for (std::size_t place = term.is_box() ? 0 : size; place > 0; --place) {
      if (const Term arg = cell[place]; is_inside(arg)) {
        if (next != nil_atom) {
          unscanned_.push_back(next);
        }
        next = arg;
      }
    }
    return next;
  }

  /// Gives what the cell leads to. An unbound attributed variable leads to its attributes.
  [[gnu::always_inline]] Term mark_cell(Term* cell) {
    if (!live_.set(cell)) {
      return nil_atom;
    }
    return *cell == Term::pointer(Tag::Attributed, cell) ? Term::pointer(Tag::Variable, cell + 1)
                                                         : *cell;
  }

  [[nodiscard]] bool is_inside(Term term) const {
    return term.has_cell() && live_.covers(term.cell());
  }

  [[nodiscard, gnu::always_inline]] Term moved(Term term) const {
    return is_inside(term) ? Term::pointer(term.tag(), live_.packed(term.cell())) : term;
  }

  void slide() {
    Term* top = roots_.base->heap_top;
    std::size_t raw_words = 0;
    live_.for_each([&](const Term* cell) {
      const Term content = *cell;
      if (raw_words > 0) {
        --raw_words;
        *top++ = content;
      } else {
        raw_words = content.is_box_header() ? content.header_words() : 0;
        *top++ = moved(content);
      }
    });
    heap_.reset(top);
  }

  const Roots& roots_;
  Heap& heap_;
  Trail& trail_;
  CellBits live_;
  CellBits frame_roots_;
  std::vector<Choice*> choices_;  // Oldest first, from the base.
  std::vector<Term*> older_roots_;
  std::vector<Term> unscanned_;
};

}  // namespace

void collect_garbage(const Roots& roots, Heap& heap, Trail& trail) {
  Collector(roots, heap, trail).run();
}

}  // namespace culprit::prolog
