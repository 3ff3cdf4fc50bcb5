/// The work that forward chaining has still to do. It is data, and not a C++ stack, so a chain
/// of derivations may be of any length.
#pragma once

#include <deque>
#include <optional>

#include "pfc/rule.hpp"

namespace culprit::pfc {

struct Task {
  enum class Kind : std::uint8_t {
    Announce,  ///< Offer the fact to the older triggers.
    Activate,  ///< Begin on the trigger's step.
    Join,      ///< Extend the trigger with the fact.
    Prove,     ///< Have Prolog rules extend the trigger, or refute its absence.
    Check,     ///< Look for a fact that refutes the trigger's absence.
    Refute,    ///< See if the fact does.
    Open,      ///< Go on past an absence that nothing has refuted, or past a cut.
    Retire,    ///< Remove a test that has run, or a demand that a newer one has replaced.
    Conclude,  ///< Do the rest of a right-hand side.
  };

  Kind kind;
  Handle<Trigger> trigger{};
  Handle<Fact> fact{};
  const Origin* origin = nullptr;
  StoredTerm rest{};
};

class Agenda {
 public:
  enum class Search : std::uint8_t { Direct, Depth, Breadth };
  enum class Pace : std::uint8_t { Running, Stepping, Halted };

  /// The newest task is done first.
  void push(Task task) { tasks_.push_back(std::move(task)); }
  /// A call that starts with so many tasks is done when it has as many again.
  [[nodiscard]] std::size_t height() const { return tasks_.size(); }
  /// Makes the tasks above `floor` run in the order in which they were pushed.
  void reverse_above(std::size_t floor);
  /// While halted, gives only the rest of a right-hand side.
  std::optional<Task> pop(std::size_t floor);
  /// Puts the tasks above `floor` off until `resume`.
  void put_off(std::size_t floor);
  /// False if there were none.
  bool resume();

  /// Has a new fact announced: at once, or from the queue.
  void schedule(Handle<Fact> fact);
  /// The next in the order of the search, which the caller must announce.
  std::optional<Handle<Fact>> dequeue();
  bool dequeue(Handle<Fact> chosen);
  [[nodiscard]] const std::deque<Handle<Fact>>& queue() const { return queue_; }
  void clear();

  Search search = Search::Direct;
  Pace pace = Pace::Running;
  /// Goals for Prolog that come before any task: to trace an event, or undo an action.
  std::deque<StoredTerm> errands;

 private:
  std::vector<Task> tasks_;
  std::deque<Task> put_off_;  // The first is the next to be done.
  std::deque<Handle<Fact>> queue_;
};

}  // namespace culprit::pfc
