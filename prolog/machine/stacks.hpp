/// The records on the machine's two stacks.
#pragma once

#include "prolog/database/builtin.hpp"
#include "prolog/database/chain.hpp"
#include "prolog/database/fact_table.hpp"
#include "prolog/machine/trail.hpp"

namespace culprit::prolog {

/// What a clause keeps across its calls. The slots follow it.
struct Frame {
  Frame* parent;
  const Instruction* continuation;  ///< In the parent's clause.
  std::size_t size;

  Term* slots() { return reinterpret_cast<Term*>(this + 1); }
  Frame* end() { return reinterpret_cast<Frame*>(slots() + size); }
};

/// Gives the next answer of a built-in, from the terms that it left in its choice point.
using Retry = bool (*)(Engine&, Args);

/// The state to go back to on failure. The saved registers follow it.
struct Choice {
  enum class Kind : std::uint32_t {
    Plain,
    Condition,  ///< The else-branch of a condition that is still running.
    Fence,      ///< Where a continuation ends.
    Clauses,    ///< Has a `cursor`.
    Catch,      ///< Takes exceptions while its second register is unbound.
    Cleanup,    ///< Its first register is a goal to run if it is cut.
  };

  Choice* previous;
  const Instruction* alternative;
  Frame* frame;
  const Instruction* continuation;
  Frame* frame_top;  ///< Frames below this are kept for it.
  Term* heap_top;
  Trail::Entry* trail_top;
  std::uint32_t size;
  Kind kind;
  Retry retry;
  union {
    ClauseCursor cursor;
    RowCursor rows;
  };

  Term* registers() { return reinterpret_cast<Term*>(this + 1); }
  Choice* end() { return reinterpret_cast<Choice*>(registers() + size); }
};

/// Most calls have no more arguments than this. So many are always saved and restored, which takes
/// no loop, and there is always room for them after a choice point.
inline constexpr std::size_t usual_arity = 4;

[[gnu::always_inline]] inline void copy_arguments(const Term* from, std::size_t count, Term* to) {
#pragma GCC unroll 4
  for (std::size_t place = 0; place < usual_arity; ++place) {
    to[place] = from[place];
    asm("");  // Keeps the compiler from copying two at once, which stalls the processor.
  }
  if (count > usual_arity) {
    copy_cells(from + usual_arity, count - usual_arity, to + usual_arity);
  }
}

}  // namespace culprit::prolog
