/// The instruction set: a WAM (Warren, 1983) whose variables all live on the heap, with
/// arithmetic, tests and branches inside a clause.
#pragma once

#include <cstdint>
#include <forward_list>
#include <memory>
#include <vector>

#include "prolog/term/stored_term.hpp"

namespace culprit::prolog {

class Predicate;
class Switch;
struct Clause;
struct Builtin;
struct Function;

/// `X[a]` is a register and `Y[b]` a slot of the frame. A test that fails skips `b` instructions,
/// or backtracks if `b` is 0. The machine's table of labels has the same order.
enum class Op : std::uint16_t {
  Move,  ///< X[a] = X[b]
  Load,  ///< X[a] = Y[b]
  Save,  ///< Y[b...] = the first `a` of `registers`

  PutVariable,
  PutConstant,
  PutFloat,  ///< `number` has its bits.
  PutStored,
  PutList,
  PutStructure,
  GetValue,  ///< Unifies X[a] and X[b].
  GetConstant,
  GetList,
  GetStructure,
  GetTemplate,  ///< Builds `stored`, whose arguments the following instructions then read.
  UnifyVariable,
  UnifyValue,
  UnifySlot,
  UnifyConstant,
  Reserve,  ///< Makes room on the heap for `b` cells.

  // X[a] = function(X[x()], X[y()]). All but `Apply` have a path for small integers.
  Add,
  Subtract,
  Multiply,
  Quotient,
  Modulo,
  BitAnd,
  ShiftRight,
  Apply,
  AddSmall,       ///< X[a] = X[b] + term
  SubtractSmall,  ///< X[a] = X[b] - term
  Absolute,       ///< X[a] = abs(X[b])
  Evaluate,       ///< X[a] is X[b]

  // Tests of X[a], or of X[a] against X[number].
  Less,
  LessOrEqual,
  Equal,
  Unequal,
  Identical,
  Different,
  /// Unifies X[a] and the first of `registers`, or else leaves both as they were. Success skips as
  /// many instructions as the second says. If goals would wake, it goes on to a `UnifyAside`.
  Unifies,
  HasTag,        ///< `number` has a bit for each tag that passes.
  HasFunctor,    ///< On success, the following instructions read the arguments.
  Builtin,       ///< `a` arguments, named by the `Operand`s that follow.
  BuiltinValue,  ///< The same, and the first register gets what it gives.
  Operand,       ///< Up to four `registers`. Never run.

  Allocate,
  Deallocate,
  Call,
  Execute,
  Proceed,
  LiveSlots,  ///< Does nothing. See `slot_is_live`.
  Jump,       ///< `b` is signed.
  Fail,
  TryElse,    ///< Pushes a choice point that resumes `b` on. `a`: it is for a condition.
  TrustElse,  ///< Pops it.
  GetLevel,   ///< X[a] = the choice point that a cut in this clause goes back to
  GetChoice,  ///< X[a] = the newest choice point
  Cut,
  NeckCut,
  SoftCut,  ///< Disarms the choice point in X[a], and keeps those after it.
  Wake,     ///< If bindings have woken goals, skips `b` instructions, to a `Suspend`.
  Suspend,  ///< Runs the woken goals, and comes back to the `Resume` two on.
  /// The same, but runs `'$unifies'/3` on its `registers`, of which the third is a new variable.
  UnifyAside,
  Resume,  ///< Restores `a` registers, named by the `Operand`s that follow. `b`: has a frame.

  // Runs of the above; see `fusion.cpp`.
  GetListNewNewWake,
  GetListNewNew,
  GetListOldNew,
  GetListOldOld,
  PutListOldOld,
  UnifyThreeNew,
  LoadThree,
  UnifyTwoNew,
  UnifyTwoOld,
  LoadTwo,
  MoveTwo,
  MoveExecute,
  AllocateSave,
  SaveCall,
  DeallocateExecute,
  DeallocateProceed,
  ConstantEqual,
  ConstantLess,
  ConstantIdentical,
  GetConstantProceed,
  ConstantTwo,
  MatchTwoNew,
  MatchThreeNew,
  GetListConstantNew,
  GetStructureTwoNew,
  GetStructureThreeNew,
  PutStructureTwoOld,
  UnifyTwoSlots,
  VariableSaveCall,
  LoadVariable,
  ConstantLessOrEqual,
  WakeNeckCut,
  WakeLess,
  WakeLessOrEqual,
  UnifyNewOld,
  UnifyOldNew,
  LoadDeallocateExecute,
  GetChoiceTryElse,

  // These only stand alone, as entries of predicates and alternatives of choice points.
  SwitchOn,  ///< On X[a].
  Try,       ///< Runs `code` with a choice point that saves `a` registers and resumes at the next.
  TryNext,
  Trust,
  Compile,  ///< Stands for the code of `clause` in a `Switch`, until that is first needed.
  Select,
  RetryClause,
  SelectRow,
  RetryRow,
  Undefined,
  Forward,
  Native,
  RetryNative,
  CallGoal,
  ResumeCall,
  Discard,
  Succeed,
  Exhausted,
};

using Register = std::uint16_t;
inline constexpr std::size_t register_count = 65535;
/// One more register, which always holds an atom.
inline constexpr Register constant_register = register_count;
inline constexpr std::size_t max_predicate_arity = 1024;
inline constexpr std::size_t max_inline_arity = 8;

struct Instruction {
  Op op;
  std::uint16_t a = 0;
  std::uint32_t b = 0;
  union {
    std::uint64_t number = 0;
    Term term;
    Predicate* predicate;
    Clause* clause;
    const Instruction* code;
    const Switch* table;
    const Builtin* builtin;
    const Function* function;
    const StoredTerm* stored;
    std::array<Register, 4> registers;
  };

  [[nodiscard]] Register x() const { return static_cast<Register>(b); }
  [[nodiscard]] Register y() const { return static_cast<Register>(b >> 16); }
};

/// The instruction before a continuation says which slots of the frame will still be read: `b`
/// has a bit for each of the first 32, and the `a` instructions before it have the others.
inline constexpr std::uint16_t every_slot = 0xFFFF;
inline bool slot_is_live(const Instruction* continuation, std::size_t slot) {
  const Instruction* map = continuation - 1;
  const std::size_t word = slot / 32;
  return map->a == every_slot || (word <= map->a && ((map - word)->b >> slot % 32 & 1) != 0);
}

/// The register that a run of `Operand`s names at `place`.
inline Register operand_register(const Instruction* operands, std::size_t place) {
  return operands[place / 4].registers[place % 4];
}
constexpr std::size_t operand_length(std::size_t registers) { return (registers + 3) / 4; }

struct Code {
  std::vector<Instruction> instructions;
  std::forward_list<std::unique_ptr<StoredTerm>> terms;  ///< Those that the instructions point to.
};

}  // namespace culprit::prolog
