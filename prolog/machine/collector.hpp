/// The garbage collector: mark, then slide.
#pragma once

#include <span>

#include "prolog/machine/stacks.hpp"

namespace culprit::prolog {

/// Everything through which the running query can reach the heap.
struct Roots {
  std::span<Term> registers;
  Frame* frame;
  const Instruction* continuation;
  Frame* frame_top;
  Choice* choice;
  Choice* base;  ///< Where the query began.
};

/// Collects the part of the heap that is newer than `roots.base`, and the trail with it.
///
/// Older cells never move, so C++ code may hold terms across a query without registering them.
/// Any older cell that points into the collected part was changed since `roots.base`, and so is
/// on the trail. Sliding keeps cells in order of age, which choice points and the standard order
/// of variables rely on.
void collect_garbage(const Roots& roots, Heap& heap, Trail& trail);

}  // namespace culprit::prolog
