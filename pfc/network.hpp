/// The records that Pfc keeps: facts, the triggers that they have fired, and the supports that
/// lead from triggers back to facts.
#pragma once

#include "pfc/pool.hpp"
#include "prolog/engine.hpp"

namespace culprit::pfc {

using prolog::Atom;
using prolog::Engine;
using prolog::Functor;
using prolog::StoredTerm;
using prolog::Term;
using prolog::operator""_atom;

struct Bucket;
struct Fact;
struct Step;
struct Trigger;
class Index;
class Relation;

/// Orders the births of facts and triggers. A pair is joined by whichever is the younger.
using Time = std::uint64_t;

/// A rule has fired, and concluded a fact.
struct Support {
  Id<Trigger> trigger;
  Id<Fact> fact;
  Hook<Support> of_trigger{};
  Hook<Support> of_fact{};
};

/// A rule's conditions have held as far as `step`. Triggers form a tree for each rule, and the
/// path from its root gives the facts that they have used.
struct Trigger {
  enum class State : std::uint8_t {
    Closed,   ///< An absence or a cut that has not let the match through.
    Open,     ///< It has.
    Blocked,  ///< An absence that a fact refutes. Its one child has no step, and uses that fact.
  };

  Step* step = nullptr;
  Id<Trigger> parent{};
  Id<Fact> used{};        ///< What took the parent here. For a root, the rule itself.
  StoredTerm bindings{};  ///< Of the variables that the rest of the rule needs.
  Time born = 0;
  Id<Bucket> bucket{};  ///< Where it waits for facts.
  State state = State::Closed;
  Hook<Trigger> of_parent{};
  Hook<Trigger> of_fact{};
  Hook<Trigger> waiting{};
  List<Trigger, &Trigger::of_parent> children{};
  List<Support, &Support::of_trigger> conclusions{};
};
using Waiting = List<Trigger, &Trigger::waiting>;

/// A fact's place in one index.
struct Entry {
  Id<Fact> fact;
  Id<Bucket> bucket;
  Id<Entry> next_of_fact;
  Hook<Entry> of_bucket{};
};

/// The facts and the triggers that agree in the arguments of an index.
struct Bucket {
  Index* index = nullptr;
  std::uint64_t key = 0;
  List<Entry, &Entry::of_bucket> entries{};
  Waiting triggers{};
};

/// A fact or a rule. It is a clause of the Prolog database too.
struct Fact {
  prolog::Clause* clause = nullptr;
  Relation* relation = nullptr;
  Time born = 0;
  /// The support that shows it to be well founded, if it needs one. All that this support uses
  /// have lower ranks, so sources never form a cycle.
  Id<Support> source{};
  std::uint32_t rank = 0;
  Id<Entry> entries{};
  List<Support, &Support::of_fact> supports{};
  List<Trigger, &Trigger::of_fact> uses{};
  bool is_from_user = false;
  bool is_given = false;    ///< Prolog has it without Pfc's doing.
  bool is_chained = false;  ///< It has been offered to the triggers, or waits for that.
  bool is_doubted = false;

  [[nodiscard]] bool is_premise() const { return is_from_user || is_given; }
};

struct Network {
  /// The chainer keeps to the limit, between its tasks. So the pools get room to spare, and none
  /// runs out in the middle of a change.
  explicit Network(std::size_t memory_limit) : budget(2 * memory_limit) {}

  prolog::MemoryBudget budget;
  Pool<Fact> facts{budget};
  Pool<Trigger> triggers{budget};
  Pool<Support> supports{budget};
  Pool<Entry> entries{budget};
  Pool<Bucket> buckets{budget};
  Time clock = 0;

  [[nodiscard]] std::size_t live_bytes() const {
    return facts.live_bytes() + triggers.live_bytes() + supports.live_bytes() +
           entries.live_bytes() + buckets.live_bytes();
  }
};

/// An error whose message is a sentence.
[[noreturn]] inline void refuse(std::string message) {
  throw prolog::Fault("input_error", {std::move(message)});
}

}  // namespace culprit::pfc
