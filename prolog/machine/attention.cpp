/// What the machine does between goals when the heap's alarm rings: it runs woken goals, stops,
/// and takes back memory.
#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "prolog/database/database.hpp"
#include "prolog/engine.hpp"
#include "prolog/machine/collector.hpp"

namespace culprit::prolog {
namespace {

constexpr std::array<Instruction, 2> resume_call_stub{
    {{Op::LiveSlots, every_slot, 0, {}}, {Op::ResumeCall, 0, 0, {}}}};

}  // namespace

Predicate* Machine::call_woken_goals() {
  if (wake_ == nullptr) {
    wake_ = &engine_.database().system().predicate({engine_.atom("$wake"), 1});
  }
  woken_goals_.clear();
  if (!cleanups_.empty()) {
    for (const StoredTerm& cleanup : std::exchange(cleanups_, {})) {
      woken_goals_.push_back(cleanup.restore(heap_));
    }
  }
  engine_.collect_woken_goals(woken_goals_);
  registers_[0] = heap_.list(woken_goals_);
  return wake_;
}

/// If there are woken goals, the call waits in a frame while they run.
Predicate* Machine::attend_before(Predicate& callee) {
  const std::size_t arity = callee.functor().arity;
  if (!has_woken_goals()) {
    maintain(arity);
    return &callee;
  }
  push_frame(arity + 1, continuation_);
  std::copy_n(registers_.begin(), arity, frame_->slots());
  frame_->slots()[arity] = Term::count(std::bit_cast<std::size_t>(&callee));
  continuation_ = &resume_call_stub[1];
  return call_woken_goals();
}

Predicate* Machine::resume_call() {
  const std::size_t arity = frame_->size - 1;
  std::copy_n(frame_->slots(), arity, registers_.begin());
  auto* const callee = std::bit_cast<Predicate*>(frame_->slots()[arity].index());
  pop_frame();
  return callee;
}

/// Makes the rest of a clause wait in a frame. If the clause has a frame of its own, the `Suspend`
/// holds the map of that one, and the continuation register means nothing.
void Machine::suspend_clause(const Instruction* suspend) {
  const Instruction* resume = suspend + 2;
  push_frame(resume->a + std::size_t{1}, resume->b != 0 ? suspend + 1 : continuation_);
  for (std::size_t place = 0; place < resume->a; ++place) {
    frame_->slots()[place] = registers_[operand_register(resume + 1, place)];
  }
  frame_->slots()[resume->a] = level_of(cut_level_);
  continuation_ = resume;
}

Predicate* Machine::unify_aside(const Instruction* instruction) {
  if (unifies_ == nullptr) {
    unifies_ = &engine_.database().system().predicate({engine_.atom("$unifies"), 3});
  }
  const auto [left, right, answer, unused] = instruction->registers;
  registers_[answer] = heap_.variable();
  const std::array args{registers_[left], registers_[right], registers_[answer]};
  suspend_clause(instruction);
  std::copy(args.begin(), args.end(), registers_.begin());
  return unifies_;
}

const Instruction* Machine::resume_clause(const Instruction* resume) {
  for (std::size_t place = 0; place < resume->a; ++place) {
    registers_[operand_register(resume + 1, place)] = frame_->slots()[place];
  }
  cut_level_ = choice_at(frame_->slots()[resume->a]);
  pop_frame();
  return resume + 1 + operand_length(resume->a);
}

/// The goal is copied, because the machine may backtrack before it next looks at the alarm.
void Machine::schedule_cleanup() {
  cleanups_.emplace_back(choice_->registers()[0], heap_);
  heap_.ring();
}

void Machine::collect_soon() {
  collect_at_ = 0;
  heap_.ring();
}

void Machine::maintain(std::size_t live_registers) {
  if (engine_.database().should_reclaim() && clause_pin_.use_count() == 1) {
    reclaim_clauses();
  }
  if (heap_.size() >= collect_at_) {
    const Roots roots{{registers_.data(), live_registers},
                      frame_,
                      continuation_,
                      frame_top(),
                      choice_,
                      query_base_};
    collect_garbage(roots, heap_, trail_);
    ++counters_.collections;
    // The next collection waits for new cells in proportion to the work of this one. Near the
    // limit it comes sooner, but never so soon that a program that is out of memory crawls.
    const auto work = static_cast<std::size_t>(
        (heap_.top() - query_base_->heap_top) +
        (reinterpret_cast<Term*>(roots.frame_top) -
         reinterpret_cast<Term*>(query_base_->frame_top)) +
        (reinterpret_cast<Term*>(choice_) - reinterpret_cast<Term*>(query_base_)));
    const std::size_t wanted = std::max(collect_every_, 2 * work);
    heap_.trim(2 * wanted);
    const std::size_t room = heap_.room() + budget_.available() / sizeof(Term);
    collect_at_ = heap_.size() + std::max(std::min(wanted, room / 2), work / 4);
  }
  heap_.set_alarm(collect_at_);
  if (stop_requested()) {
    heap_.ring();
    throw Interrupted();
  }
}

void Machine::reclaim_clauses() {
  Database::InUse in_use;
  absl::flat_hash_set<const Frame*> visited;
  const auto follow = [&](const Frame* frame, const Instruction* continuation) {
    in_use.continuations.push_back(continuation);
    for (; frame != nullptr && visited.insert(frame).second; frame = frame->parent) {
      in_use.continuations.push_back(frame->continuation);
    }
  };
  follow(frame_, continuation_);
  for (const Choice* choice = choice_; choice != nullptr; choice = choice->previous) {
    follow(choice->frame, choice->continuation);
    if (choice->kind == Choice::Kind::Clauses) {
      in_use.calls.emplace_back(choice->cursor.peek().predicate, choice->cursor.generation());
    }
  }
  engine_.database().reclaim(std::move(in_use));
}

void Machine::release_memory() {
  heap_.trim(collect_every_);
  trail_.trim();
  frames_.trim(frame_top(), 0);
  choices_.trim(choice_->end(), 0);
  collect_at_ = std::min(collect_at_, 2 * heap_.size() + collect_every_);
}

}  // namespace culprit::prolog
