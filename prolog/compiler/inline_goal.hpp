/// The goals that run inside a clause, without a call: unification, arithmetic, tests and the
/// built-ins that allow it.
#pragma once

#include "prolog/compiler/term_code.hpp"
#include "prolog/database/database.hpp"

namespace culprit::prolog {

class InlineGoals {
 public:
  explicit InlineGoals(const Database& database) : database_(database) {}

  [[nodiscard]] bool is_inline(Term goal) const;
  /// Does `goal` leave nothing to undo, so that a jump can stand for backtracking?
  /// `known` holds every variable that may have been given a value before it.
  [[nodiscard]] bool is_test(Term goal, const VariableSet& known) const;

  /// With a label, requires `is_test`.
  void compile(const Goal& goal, Label* on_failure, Assembler& out, TermCode& terms) const;

 private:
  [[nodiscard]] const Builtin* builtin_for(Term goal) const;

  const Database& database_;
};

}  // namespace culprit::prolog
