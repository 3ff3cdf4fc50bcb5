/// The register machine that runs compiled clauses.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <stop_token>
#include <vector>

#include "base/errors.hpp"
#include "prolog/database/predicate.hpp"
#include "prolog/machine/stacks.hpp"
#include "prolog/term/fault.hpp"

namespace culprit::prolog {

struct MachineCounters {
  std::uint64_t calls = 0;
  std::uint64_t collections = 0;
};

/// C++ code runs goals through `Query`. What is public here is for built-ins.
class Machine {
 public:
  /// `collect_every` is the least number of new heap cells between two collections.
  Machine(Engine& engine, std::size_t memory_limit, std::size_t collect_every);
  ~Machine();

  Heap& heap() { return heap_; }
  Trail& trail() { return trail_; }
  [[nodiscard]] const MachineCounters& counters() const { return counters_; }
  [[nodiscard]] std::size_t memory_limit() const { return budget_.limit(); }
  /// From now on, running goals throw `Interrupted` once `token` asks for a stop.
  void stop_on(std::stop_token token);
  [[nodiscard]] bool stop_requested() const;
  [[nodiscard]] std::stop_token stop_token() const;

  /// The result of a `Builtin::Kind::Function`.
  Term give(Term value) { return given_ = value; }

  /// Leaves a choice point for the running built-in, which must not have bound anything yet.
  /// Backtracking takes it away, and calls `retry` with `terms`.
  Choice& push_retry(Retry retry, std::initializer_list<Term> terms,
                     Choice::Kind kind = Choice::Kind::Plain);
  /// The choice point that called the running `Retry`. Valid until another is pushed.
  [[nodiscard]] const Choice& retried() const { return *choice_->end(); }
  /// Takes away the newest choice point, if it is of that kind and its second register is `mark`.
  bool pop_if_newest(Choice::Kind kind, Term mark);
  /// The newest choice point, as a term for `'$cut'/1`.
  [[nodiscard]] Term level() const { return level_of(choice_); }

  /// Has a variable that is older than the choice point at `level` been bound since?
  [[nodiscard]] bool has_bound_older(Term level) const;

  /// Goes back to the nearest `Catch` choice point. The built-in must then fail, into it.
  /// Throws `Thrown` if this query has none.
  void raise(StoredTerm ball);
  /// For the `Retry` of a `Catch`: the ball, or nothing if it was reached by plain failure.
  std::optional<StoredTerm> take_ball() { return std::exchange(ball_, std::nullopt); }
  /// The places in code at which the last ball was first thrown, innermost first. Their clauses may
  /// be gone, so they are only to be compared.
  [[nodiscard]] const std::vector<const Instruction*>& error_sites() const { return error_sites_; }
  /// `error(Formal, Context)`.
  Term error_term(const Fault& fault);

  /// Overwrites `cell` for good: backtracking neither undoes that nor takes `value` away.
  void assign_for_good(Term& cell, Term value);

  /// What remains to be done between the running built-in and the newest `Fence`, as a term.
  /// Nothing if a condition, a negation or a C++ caller in between needs the answers now.
  std::optional<Term> capture_continuation();
  /// Makes the running built-in return into a captured continuation, which must end in failure.
  /// Its cuts reach no choice point that is older than the built-in's own.
  void resume_continuation(Term continuation, const std::function<void()>& push_own_choice);
  /// Is there a choice point that will call `retry`?
  [[nodiscard]] bool will_retry(Retry retry) const;
  /// Has every clause compiled anew when it is next run.
  void forget_code();

  /// Unifies `args` with the arguments of a row.
  bool match_row(const FactTable& table, std::size_t row, const Term* args);

  /// Asks for a collection at the next call.
  void collect_soon();
  /// While one of these lives, no erased clause is freed.
  [[nodiscard]] std::shared_ptr<void> pin_clauses() const { return clause_pin_; }

 private:
  friend class Checkpoint;
  friend class Query;

  /// Runs from `start` until the query has an answer or no more. Handles exceptions.
  bool run(const Instruction* start);
  bool dispatch(const Instruction* start);
  bool run_builtin(const Instruction* instruction, std::size_t first);
  void note_error_sites(const StoredTerm& ball);
  /// Where a query begins, and where it is asked for another answer.
  const Instruction* begin_query(Term goal, Module& module);
  static const Instruction* backtrack_code();

  Frame* frame_top() { return std::max(frame_->end(), choice_->frame_top); }
  [[gnu::always_inline]] void push_frame(std::size_t size, const Instruction* continuation) {
    Frame* const frame = frame_top();
    frames_.ensure(frame, sizeof(Frame) + size * sizeof(Term));
    *frame = {frame_, continuation, size};
    frame_ = frame;
  }
  void pop_frame() {
    continuation_ = frame_->continuation;
    frame_ = frame_->parent;
  }
  [[gnu::always_inline]] Choice& push_choice(const Instruction* alternative, std::uint32_t size,
                                             Choice::Kind kind) {
    Choice& choice = *choice_->end();
    choices_.ensure(&choice, sizeof(Choice) + (size + usual_arity) * sizeof(Term));
    choice.previous = choice_;
    choice.alternative = alternative;
    choice.frame = frame_;
    choice.continuation = continuation_;
    choice.frame_top = frame_top();
    choice.heap_top = heap_.top();
    choice.trail_top = trail_.top();
    choice.size = size;
    choice.kind = kind;
    set_choice(&choice);
    return choice;
  }
  Choice& push_barrier();
  void set_choice(Choice* choice) {
    choice_ = choice;
    trail_.set_boundary(choice->heap_top);
  }
  /// Goes back to the state in the newest choice point.
  [[gnu::always_inline]] void restore() {
    trail_.undo(choice_->trail_top);
    heap_.reset(choice_->heap_top);
    frame_ = choice_->frame;
    continuation_ = choice_->continuation;
  }
  [[gnu::always_inline]] void cut_to(const Choice* level) {
    while (choice_ > level) {
      if (choice_->kind == Choice::Kind::Cleanup) [[unlikely]] {
        schedule_cleanup();
      }
      set_choice(choice_->previous);
    }
  }
  /// A level is tagged as an atom, with a bit that no atom has. So it can be found in a frame.
  static constexpr std::uint64_t level_tag = 8 | static_cast<std::uint64_t>(Tag::Atom);
  [[nodiscard]] Term level_of(const Choice* choice) const {
    const auto offset =
        static_cast<std::uint64_t>(reinterpret_cast<const Term*>(choice) - choices_.begin<Term>());
    return Term::from_bits(offset << 4 | level_tag);
  }
  [[nodiscard]] Choice* choice_at(Term level) const {
    return reinterpret_cast<Choice*>(choices_.begin<Term>() + (level.bits() >> 4));
  }

  const Instruction* code_of(Clause& clause) {
    if (!clause.is_compiled()) [[unlikely]] {
      compile_clause(clause);
    }
    return clause.code.instructions.data();
  }
  void compile_clause(Clause& clause);

  // Facts that run without code: rows.cpp.
  bool match_fact(std::span<const Term> image, const Term* args);
  bool first_row(FactTable& table);
  bool next_row();

  // Calls that are not straight to clauses: calls.cpp. Each gives the predicate to go on with.
  Predicate* call_goal(const Predicate& call);
  Predicate* forward(const Predicate& name);
  Predicate* find_definition(Predicate& undefined);

  // What the heap's alarm stands for: attention.cpp.
  [[nodiscard]] bool has_woken_goals() { return !trail_.woken().empty() || !cleanups_.empty(); }
  /// Puts the woken goals in the first register, and gives the predicate that runs them.
  Predicate* call_woken_goals();
  Predicate* attend_before(Predicate& callee);
  Predicate* resume_call();
  void suspend_clause(const Instruction* suspend);
  Predicate* unify_aside(const Instruction* instruction);
  const Instruction* resume_clause(const Instruction* resume);
  /// Stops, reclaims clauses, collects garbage and grows the heap, as need be.
  void maintain(std::size_t live_registers);
  void reclaim_clauses();
  void schedule_cleanup();
  void release_memory();

  struct StopWatcher;

  Engine& engine_;
  MemoryBudget budget_;
  Heap heap_;
  Trail trail_;
  Frame* frame_;
  const Instruction* continuation_;
  Choice* choice_;
  Choice* cut_level_;  ///< The newest choice point when the running clause was called.
  MachineCounters counters_;
  const Builtin* running_builtin_ = nullptr;
  const Instruction* running_instruction_ = nullptr;  ///< Set only while it might throw.
  Term given_ = Term::none();
  Region frames_;
  Region choices_;
  Choice* query_base_ = nullptr;  ///< Null when no query is running.
  std::size_t query_depth_ = 0;

  std::size_t collect_every_;
  std::size_t collect_at_;
  std::optional<StoredTerm> ball_;
  std::vector<const Instruction*> error_sites_;
  std::uint64_t last_ball_hash_ = 0;
  std::vector<StoredTerm> cleanups_;
  std::shared_ptr<void> clause_pin_ = std::make_shared<char>();
  std::unique_ptr<StopWatcher> stop_;
  bool is_cleaning_up_ = false;  ///< Cleanup goals run even after a stop.
  std::vector<Code> old_code_;   ///< It may still be running.
  Predicate* wake_ = nullptr;
  Predicate* unifies_ = nullptr;
  std::vector<Term> woken_goals_;  ///< Only kept for its memory.
  std::size_t registers_used_ = 16;
  // Left uninitialised, so that the registers that no clause uses cost no memory.
  std::unique_ptr<std::array<Term, register_count + 1>> register_file_{
      new std::array<Term, register_count + 1>};
  std::span<Term> registers_{*register_file_};
};

}  // namespace culprit::prolog
