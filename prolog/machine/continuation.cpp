/// Delimited continuations, on which tabling stands.
#include <algorithm>

#include "prolog/machine/machine.hpp"

namespace culprit::prolog {

/// A list of `true(Code, Slot...)`, the outermost frame first. `Code` is where its clause goes on.
std::optional<Term> Machine::capture_continuation() {
  const Choice* fence = choice_;
  for (; fence->kind != Choice::Kind::Fence; fence = fence->previous) {
    if (fence == query_base_ || fence->kind == Choice::Kind::Condition) {
      return std::nullopt;
    }
  }
  Term frames = "[]"_atom;
  const Instruction* code = continuation_;
  for (Frame* frame = frame_; frame >= fence->frame_top; frame = frame->parent) {
    const Term copy = heap_.unfilled({"true"_atom, static_cast<std::uint32_t>(frame->size + 1)});
    copy.args()[0] = Term::count(std::bit_cast<std::size_t>(code));
    for (std::size_t slot = 0; slot < frame->size; ++slot) {
      copy.args()[slot + 1] = slot_is_live(code, slot) ? frame->slots()[slot] : "[]"_atom;
    }
    frames = heap_.cons(copy, frames);
    code = frame->continuation;
  }
  return frames;
}

void Machine::resume_continuation(Term continuation, const std::function<void()>& push_own_choice) {
  const Frame* const outermost = frame_;
  for (; continuation.is_cons(); continuation = continuation.arg(1)) {
    const std::span<Term> saved = continuation.arg(0).args();
    push_frame(saved.size() - 1, continuation_);
    std::copy(saved.begin() + 1, saved.end(), frame_->slots());
    continuation_ = std::bit_cast<const Instruction*>(saved[0].index());
  }
  push_own_choice();
  for (Frame* frame = frame_; frame != outermost; frame = frame->parent) {
    std::replace_if(
        frame->slots(), frame->slots() + frame->size,
        [](Term slot) { return (slot.bits() & 15) == level_tag; }, level());
  }
}

}  // namespace culprit::prolog
