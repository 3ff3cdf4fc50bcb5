/// Code that builds terms, takes them apart, and evaluates them.
#pragma once

#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/compiler/assembler.hpp"

namespace culprit::prolog {

class TermCode {
 public:
  TermCode(Assembler& assembler, const Evaluator& evaluator, const Heap& heap, bool checks_occurs)
      : out_(assembler), evaluator_(evaluator), heap_(heap), checks_occurs_(checks_occurs) {}

  /// Unifies the argument registers with the arguments of `head`.
  void get_head(Term head);
  /// Fills the argument registers for a call of `goal`.
  void put_arguments(const Goal& call);

  /// Unifies a register with `term`.
  void get(Term term, Register reg);
  /// Unifies the arguments of the compound that the machine has just opened.
  void get_arguments(Term term, bool is_reading = false);
  /// A register that holds `term`.
  Register put(Term term);
  /// `left = right`.
  void unify(Term left, Term right);

  /// A register that holds `expression` or its value. Instructions that take it evaluate it.
  Register operand(Term expression);
  /// `result is expression`.
  void assign(Term result, Term expression, const VariableSet& live_after);

  [[nodiscard]] bool is_new(Term term) const {
    return is_numbered(term) && !out_.is_known(number_of_variable(term));
  }

 private:
  void put_into(Term term, Register reg);
  void unify_simple(Term term);
  void vacate(Register reg, const Goal& call);
  /// Emits the operands of `expression`, and gives the last instruction, without its target.
  Instruction computation(Term expression);
  void emit_into(Instruction instruction, Register target);

  Assembler& out_;
  const Evaluator& evaluator_;
  const Heap& heap_;
  bool checks_occurs_;  // Then a compound is built whole, and goes through full unification.
};

bool mentions(Term term, std::size_t variable);

}  // namespace culprit::prolog
