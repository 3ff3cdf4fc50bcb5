/// All the modules of an engine, and the changes to their clauses.
#pragma once

#include <deque>
#include <vector>

#include "prolog/database/module.hpp"

namespace culprit::prolog {

/// A term with its `Module:` prefixes taken off.
struct Qualified {
  Module& module;
  Term term;
};

/// `body` with `call(X)` for each goal that is a variable. Throws if a goal is not callable.
Term as_body(Term body, Heap& heap);

/// Conjunction, disjunction or implication.
inline bool joins_goals(Functor functor) {
  const Atom name = functor.name;
  return functor.arity == 2 && (name == ","_atom || name == ";"_atom || name == "->"_atom ||
                                name == "*->"_atom || name == "|"_atom);
}

class Database {
 public:
  Database();

  [[nodiscard]] Module& system() const { return *system_; }
  [[nodiscard]] Module& user() const { return *user_; }
  /// Empty at first.
  Module& module(Atom name);
  std::deque<Module>& modules() { return modules_; }
  Qualified unqualified(Term term, Module& context);

  /// What code in `module` calls for that name.
  Predicate& link(Module& module, Functor functor);
  /// The predicate that a new clause or declaration goes to. Throws if it is protected.
  Predicate& definable(Module& module, Functor functor);

  struct NewClause {
    Predicate& predicate;
    Module& module;
    Clause::Parts parts;
  };
  /// Takes `Head :- Body` or a fact apart. Throws if it cannot be a clause.
  NewClause examine(Term clause, Module& context, Heap& heap);
  void add(const NewClause& clause, End end, SourceLine source, Heap& heap) {
    if (end == End::Front || clause.parts.body != "true"_atom ||
        !clause.predicate.add_row(clause.parts.head, clause.module, source, heap)) {
      add_clause(clause, end, source, heap);
    } else {
      ++generation_;
    }
  }
  /// The same, but never as a row of a `FactTable`.
  Clause& add_clause(const NewClause& clause, End end, SourceLine source, Heap& heap);
  void erase(Clause& clause);
  /// Erases the row, which is `fact`, or the clause that it has become. False if that is gone.
  bool erase_row(FactTable& table, std::size_t row, Term fact);
  void erase_clauses(Predicate& predicate);
  [[nodiscard]] Generation generation() const { return generation_; }

  /// What the machine may still do with erased clauses.
  struct InUse {
    /// The generation of each call that has clauses left to try.
    std::vector<std::pair<const Predicate*, Generation>> calls;
    /// The places to which it may return.
    std::vector<const Instruction*> continuations;
  };
  /// Have enough clauses been erased to pay for `reclaim`?
  [[nodiscard]] bool should_reclaim() const { return erased_since_reclaim_ >= reclaim_at_; }
  /// Frees the erased clauses that nothing can reach.
  void reclaim(InUse in_use);

 private:
  static constexpr std::size_t least_reclaimed = 256;

  std::deque<Module> modules_;
  Module* system_;
  Module* user_;
  Generation generation_ = 0;
  std::vector<Predicate*> with_erased_;
  std::vector<std::unique_ptr<Clause>> still_running_;
  std::size_t erased_since_reclaim_ = 0;
  std::size_t reclaim_at_ = least_reclaimed;
};

}  // namespace culprit::prolog
