/// The grounder's memory: a table for each distinct call, and the abducibles reached so far.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <deque>

#include "abduction/ground/float_sum.hpp"
#include "abduction/ground/term_key.hpp"
#include "abduction/theory.hpp"

namespace culprit::abduction {

/// `library/abduction_ground.pl` drives it, through the `$ground_` built-ins.
///
/// A table is evaluated in full when it is first called. Recursion may make it read another that
/// is not finished. So each table notes who has read it to the end, and when it grows, those are
/// stale and are evaluated again. Without recursion nothing is evaluated twice.
class Tables {
 public:
  Tables(Theory& theory, const Problem& problem, GroundProgram& program)
      : theory_(theory), heap_(theory.engine().heap()), problem_(problem), program_(program) {}

  static void define_builtins(Theory& theory);

  /// The atom of an abducible or an observed fact. 0 if it is not ground.
  AtomId reach(Term atom);
  /// The call that has one of `atoms` as an answer.
  [[nodiscard]] const StoredTerm* call_of(std::span<const AtomId> atoms) const;
  /// The observable predicates that have been looked up.
  [[nodiscard]] absl::flat_hash_set<Functor> consulted() const;

 private:
  using TableId = std::size_t;
  using Readers = std::vector<TableId>;

  struct Table {
    StoredTerm call;
    std::vector<std::pair<StoredTerm, AtomId>> answers{};  ///< Of a call with variables.
    Readers readers{};
    AtomId proof = 0;  ///< The one answer of a ground call, once it has a rule.
    bool is_stale = false;
  };

  /// The atoms of one predicate that have been reached.
  struct Relation {
    struct Index {
      std::size_t size = 0;  ///< So many members have been entered.
      absl::flat_hash_map<std::uint64_t, std::vector<std::size_t>> members_by_hash;
    };
    std::deque<std::pair<StoredTerm, AtomId>> members;
    absl::flat_hash_map<std::uint64_t, Index> indexes;  ///< By the set of ground arguments.
    Readers readers;
    bool is_consulted = false;
  };

  // The built-ins.
  bool find_table(prolog::Args args);
  void begin(TableId table);
  void add_rule(Term head, Term conditions);
  bool read_proof(prolog::Args args);
  bool read_answer(prolog::Args args);
  Term matches(Term pattern);
  AtomId define(Term bodies);
  void label(AtomId atom, Term goal);
  void know(Term atom);
  std::size_t add_sum(Term items);
  Condition float_sum_at_least(Term items, double bound);
  void note_counted(std::size_t site, Term instances);
  Term repeated_answers();
  bool has_single_proof(AtomId atom);
  Term call_hash(Term goal);
  bool take_stale(prolog::Args args);

  AtomId new_atom(GroundAtom::Kind kind);
  AtomId as_test(AtomId atom);
  Sum::Define test_definer();
  void recheck_singles();
  AtomId answer_atom(Table& table, Term head);
  void add_body(AtomId atom, Term conditions);
  void note_read(Readers& readers) const;
  void note_growth(Readers& readers);
  void charge(std::size_t size);
  const std::vector<std::size_t>& candidates(Relation& relation, Term pattern);

  Theory& theory_;
  prolog::Heap& heap_;
  const Problem& problem_;
  GroundProgram& program_;
  Term ground_form_ = theory_.engine().atom("ground");
  Term open_form_ = theory_.engine().atom("open");
  Term constrained_form_ = theory_.engine().atom("constrained");
  std::deque<Table> tables_;
  absl::flat_hash_map<TermKey, TableId> table_ids_;
  absl::flat_hash_map<std::pair<TableId, StoredTerm>, AtomId> answer_atoms_;
  absl::flat_hash_map<TermKey, AtomId> reached_atoms_;
  absl::node_hash_map<Functor, Relation> relations_;
  std::deque<Sum> sums_;
  /// For `RepeatedProofs`: the atoms that each `aggregate_all/3` counts, and those that are tests.
  std::map<std::size_t, std::vector<AtomId>> counted_;
  std::vector<bool> tests_;
  /// The atoms that a table has taken to have one proof. They may yet get more rules.
  std::vector<std::pair<TableId, AtomId>> singles_;
  std::vector<TableId> evaluating_;
  std::deque<TableId> stale_;
  StoredTerm scratch_;
  std::size_t size_ = 0;
};

}  // namespace culprit::abduction
