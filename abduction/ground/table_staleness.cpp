/// The part of `Tables` that finds the tables which are out of date.
#include "abduction/ground/tables.hpp"

namespace culprit::abduction {

void Tables::note_read(Readers& readers) const {
  if (!evaluations_.empty() && (readers.empty() || readers.back() != evaluations_.back().table)) {
    readers.push_back(evaluations_.back().table);
  }
}

void Tables::note_read(TableId table) {
  tables_[table].has_readers = true;
  note_read(readers_[table]);
}

void Tables::note_growth(Readers& readers) {
  for (const TableId reader : readers) {
    if (!std::exchange(tables_[reader].is_stale, true)) {
      stale_.push_back(reader);
    }
  }
  readers.resize(0);
}

void Tables::note_growth(TableId table) {
  if (std::exchange(tables_[table].has_readers, false)) {
    note_growth(readers_[table]);
  }
}

/// Gives the call of a stale table, whose evaluation begins again.
Term Tables::begin_stale() {
  if (stale_.empty()) {
    recheck_singles();
  }
  if (stale_.empty()) {
    return Term::none();
  }
  const TableId table = stale_.front();
  stale_.pop_front();
  tables_[table].is_stale = false;
  check_no_effect_since(table);
  evaluations_.push_back({table, new_rules_.size()});
  return calls_.restore(table, heap_);
}

/// The clause at `place` may have changed the database or a global variable.
void Tables::note_effect(Term place) {
  theory_.last_effect = place.string();
  tables_before_effect_ = static_cast<TableId>(tables_.size());
}

/// A table that began before a change may have made it, or may have read what was changed. Prolog
/// would run its clauses once for each call, and the grounder does not.
void Tables::check_no_effect_since(TableId table) {
  if (table < tables_before_effect_) {
    tables_before_effect_ = 0;
    theory_.warn_of_last_effect("the compiled engine does not run a predicate once for each call");
  }
}

}  // namespace culprit::abduction
