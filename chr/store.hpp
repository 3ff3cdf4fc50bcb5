/// The constraint store.
#pragma once

#include <deque>
#include <optional>

#include "chr/table.hpp"

namespace culprit::chr {

/// Its tables are native code over heap cells. So the trail undoes every change, and the
/// collector takes away what no rule and no choice point can see.
class Store {
 public:
  /// A variable's own bucket is its attribute of `owner`.
  Store(Engine& engine, const std::deque<Symbol>& symbols, const prolog::Extension& owner)
      : heap_(engine.heap()), trail_(engine.trail()), symbols_(symbols), owner_(owner) {}

  /// Gives the new suspension.
  Term insert(std::size_t symbol, std::span<const Term> args);
  void remove(Suspension suspension);

  void clear();
  /// These two do not backtrack.
  [[nodiscard]] bool has_held(std::size_t symbol) const {
    return symbol < shelves_.size() && shelves_[symbol]->has_held;
  }
  [[nodiscard]] bool has_held_variables(std::size_t symbol) const {
    return symbol < shelves_.size() && shelves_[symbol]->has_held_variables;
  }

  /// All the suspensions of a symbol.
  Bucket all(std::size_t symbol) { return table(symbol).all(); }
  /// A list that holds, among others, all that have `key` in the arguments of that index. It is a
  /// hash bucket when the key is ground, and else the list of one of its variables. Requires
  /// dereferenced terms.
  [[gnu::always_inline]] Term candidates(std::size_t symbol, std::size_t index,
                                         std::span<const Term> key) {
    std::uint64_t hash = 0;
#pragma GCC unroll 4
    for (const Term part : key) {
      if (!add_to_hash(hash, part)) {
        return list_on_variable_of(part);
      }
    }
    return table(symbol).bucket(index, hash).list();
  }

  /// A variable whose attribute was `attribute` is now `value`. Brings the variables' lists and
  /// the indexes up to date, and gives the suspensions to wake, in order, until the next call.
  std::span<const Term> rebind(Term attribute, Term value);

 private:
  struct Shelf {
    const Symbol& symbol;
    Term table = Term::none();  ///< A root, so it must not move.
    bool has_held = false;
    bool has_held_variables = false;
  };

  [[gnu::always_inline]] Table table(std::size_t symbol) {
    if (symbol < shelves_.size()) [[likely]] {
      // Rules that were added since it was made may need more indexes.
      const Shelf& shelf = *shelves_[symbol];
      if (!shelf.table.is_none() && Table(shelf.table).index_count() == shelf.symbol.indexes.size())
          [[likely]] {
        return Table(shelf.table);
      }
    }
    return rebuild(symbol, Table::least_capacity);
  }
  Table rebuild(std::size_t symbol, std::size_t capacity);
  /// Adds it to each index among `wanted` whose key is ground by now.
  void enter_indexes(Suspension suspension, Table table, std::size_t wanted);
  [[nodiscard]] Term list_on_variable_of(Term term) const;
  Bucket bucket_of(Term variable);
  void merge_into(Bucket bucket, std::vector<Term>& suspensions);

  prolog::Heap& heap_;
  prolog::Trail& trail_;
  const std::deque<Symbol>& symbols_;
  const prolog::Extension& owner_;
  std::vector<std::unique_ptr<Shelf>> shelves_;
  std::vector<Term> woken_;
  std::size_t next_id_ = 1;
  std::size_t credit_ = 0;  // Work that upkeep may do; see `Bucket::note_removal`.
};

}  // namespace culprit::chr
