/// The ground facts of a predicate as rows of cells, at a tenth of the size of clauses.
#pragma once

#include <memory>
#include <vector>

#include "prolog/database/clause.hpp"

namespace culprit::prolog {

class FactTable;

/// Always rests on the next row that may match, so the last answer leaves no choice point. It sees
/// the rows of the time when the call began.
struct RowCursor {
  FactTable* table;
  /// For each row, the next with the same key, or an earlier one. Null if all rows are tried.
  const std::vector<std::uint32_t>* chain;
  std::uint32_t row;
  std::uint32_t end;
  std::uint32_t erasures;  ///< How many rows had been erased when the call began.

  [[nodiscard]] bool is_done() const { return row >= end; }
  /// Gives the row, and moves on to the next that has the keys of `args`.
  std::uint32_t take(const Term* args);
  void step() {
    const std::uint32_t next = chain != nullptr ? (*chain)[row] : row + 1;
    row = next > row ? next : end;
  }
  void seek(const Term* args);
};

/// A row holds the key of each argument, which for an atom or a small integer is the argument
/// itself. Only a fact with other arguments has an image as well. Rows are appended, and marked as
/// erased. For any other change, the predicate unpacks them into clauses.
class FactTable {
 public:
  FactTable(Predicate& owner, Module& module, Atom file);
  ~FactTable();

  /// Appends `fact`, unless it has variables or comes from elsewhere than the others.
  bool add(Term fact, const Module& module, SourceLine source, const Heap& heap);

  /// Requires a row that is not erased yet.
  void erase(std::size_t row);

  [[nodiscard]] Predicate& predicate() const { return predicate_; }
  /// Counts erased rows too.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(lines_.size()); }
  [[nodiscard]] std::uint32_t arity() const { return functor_.arity; }
  [[nodiscard]] Atom file() const { return file_; }
  [[nodiscard]] const Term* keys(std::size_t row) const { return &keys_[row * functor_.arity]; }
  /// Of the whole fact. Empty if the keys say all.
  [[nodiscard]] std::span<const Term> image(std::size_t row) const {
    if (row + 1 >= image_starts_.size()) {
      return {};
    }
    return {images_.data() + image_starts_[row], images_.data() + image_starts_[row + 1]};
  }
  [[nodiscard]] SourceLine source(std::size_t row) const { return {file_, lines_[row]}; }
  [[nodiscard]] bool is_erased(std::size_t row) const { return is_among_erased(row, erasures_); }
  /// A clause for each row that is not erased. Its generation of birth is the number of the row.
  [[nodiscard]] std::vector<std::unique_ptr<Clause>> clauses() const;

  /// The rows that may match `args`. Builds the index that would help, if there is none.
  RowCursor select(const Term* args);
  /// Clauses serve better if few are used often, as they get compiled, and if many come and go, as
  /// they get freed.
  [[nodiscard]] bool is_better_unpacked() const {
    const std::size_t rows = size();
    const bool is_hot =
        rows_taken_ > 64 + 32 * rows && !has_inner_index_ && rows <= (images_.empty() ? 16 : 4096);
    return is_hot || (erasures_ > 0 &&
                      (erasures_ > 256 + rows / 4 * 3 || erased_rows_passed_ > 256 + 16 * rows));
  }

 private:
  friend RowCursor;
  class Index;
  /// What an index knows of an argument: its key alone, also that of its own first argument, or
  /// those of all its parts two levels down.
  enum class Depth : std::uint8_t { Outer, First, Full };
  static constexpr std::size_t depth_count = 3;

  [[nodiscard]] bool is_among_erased(std::size_t row, std::uint32_t first_erasures) const {
    return row < erased_as_.size() && erased_as_[row] < first_erasures;
  }
  void grow();
  /// For the next row. False if the fact has variables.
  bool add_image(Term fact, const Heap& heap);
  std::unique_ptr<Index>& index(std::size_t place, Depth depth) {
    return indexes_[depth_count * place + static_cast<std::size_t>(depth)];
  }
  void update_index(std::size_t place, Depth depth);
  [[nodiscard]] Term inner_key(std::size_t row, std::size_t place, Depth depth) const;
  /// The deepest key that `arg`, which is no variable, has.
  static std::pair<Term, Depth> deepest_key(Term arg);

  Functor functor_;
  std::vector<Term> keys_;
  std::vector<std::uint32_t> lines_;
  std::vector<std::size_t> image_starts_;  // Reaches one past the last row that has an image.
  std::vector<Term> images_;
  std::vector<std::unique_ptr<Index>> indexes_;  // For each argument, one of each depth.
  std::vector<std::uint32_t> erased_as_;  // How many were erased before it, or more than all.
  std::uint32_t erasures_ = 0;
  std::size_t erased_rows_passed_ = 0;
  std::size_t rows_taken_ = 0;
  bool has_inner_index_ = false;  // Clauses have none.
  Predicate& predicate_;
  Module& module_;
  Atom file_;
};

[[gnu::always_inline]] inline void RowCursor::seek(const Term* args) {
  const auto fits = [](Term arg, Term key) {
    return arg == key || arg.is_variable() || (arg.has_cell() && key_of(arg) == key);
  };
  const std::size_t arity = table->arity();
  for (; !is_done(); step()) {
    if (table->is_among_erased(row, erasures)) [[unlikely]] {
      ++table->erased_rows_passed_;
      continue;
    }
    const Term* const keys = table->keys(row);
    std::size_t place = 0;
    while (place < arity && fits(args[place].deref(), keys[place])) {
      ++place;
    }
    if (place == arity) {
      return;
    }
  }
}

[[gnu::always_inline]] inline std::uint32_t RowCursor::take(const Term* args) {
  const std::uint32_t taken = row;
  ++table->rows_taken_;
  step();
  seek(args);
  return taken;
}

}  // namespace culprit::prolog
