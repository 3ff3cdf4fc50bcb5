/// The grounder's memory: a table for each distinct call, and the rules of each of its answers.
#pragma once

#include <deque>

#include "abduction/ground/float_sum.hpp"
#include "abduction/ground/reached_atoms.hpp"

namespace culprit::abduction {

/// `library/abduction_ground.pl` drives it, through the `$ground_` built-ins.
///
/// A table is evaluated in full when it is first called. Recursion may make it read another that
/// is not finished. So each table notes who has read it to the end, and when it grows, those are
/// stale and are evaluated again. Without recursion nothing is evaluated twice.
class Tables {
 public:
  Tables(Theory& theory, const Problem& problem, GroundProgram& program)
      : theory_(theory),
        heap_(theory.engine().heap()),
        problem_(problem),
        program_(program),
        reached_(theory) {}

  static void define_builtins(Theory& theory);

  /// The atom of an abducible or an observed fact. 0 if it is not ground.
  AtomId reach(Term atom);
  /// Adds to the program what is known only when all tables are complete.
  void finish();
  /// The call that has one of `atoms` as an answer, or `[]`.
  [[nodiscard]] Term call_of(std::span<const AtomId> atoms) const;

 private:
  /// A ground call has at most one answer, and needs no more than this.
  struct Table {
    AtomId proof = 0;  ///< That answer, once it has a rule.
    bool is_ground = true;
    bool has_readers = false;
    bool is_stale = false;
  };

  /// A table whose clauses are running.
  struct Evaluation {
    TableId table;
    std::size_t first_condition;  ///< Its rules are in `new_rules_` from here on.
  };

  // The built-ins. Those that give a term fail by giving `Term::none()`.
  Term look_up(Term goal);
  void add_rule(Term head, Term conditions);
  Term end_evaluation();
  bool read_answer(prolog::Args args);
  Term begin_stale();
  Term matches(Term pattern);
  AtomId define(Term bodies);
  void label(AtomId atom, Term goal);
  void know(Term atom);
  void note_effect(Term place);
  std::size_t add_sum(Term items);
  Condition float_sum_at_least(Term items, double bound);
  void note_counted(std::size_t site, Term instances);
  Term repeated_answers();
  bool has_single_proof(AtomId atom);
  Term call_hash(Term goal);

  AtomId new_atom(GroundAtom::Kind kind);
  AtomId as_test(AtomId atom);
  Sum::Define test_definer();
  void recheck_singles();
  AtomId answer_atom(TableId table, Term head);
  void push_body(Term conditions);
  void set_bodies(AtomId atom, std::span<const Condition> bodies);
  void share_out_rules(TableId table, std::span<const Condition> rules);
  void note_read(Readers& readers) const;
  void note_read(TableId table);
  void note_growth(Readers& readers);
  void note_growth(TableId table);
  void check_no_effect_since(TableId table);
  void charge(std::size_t size);
  [[noreturn]] void refuse_size(std::size_t limit, std::string_view unit) const;

  Theory& theory_;
  prolog::Heap& heap_;
  const Problem& problem_;
  GroundProgram& program_;
  ReachedAtoms reached_;
  prolog::TermKey key_;
  std::size_t size_ = 0;
  Term new_ = theory_.engine().atom("new");
  Term constrained_ = theory_.engine().atom("constrained");
  prolog::Atom new_open_ = theory_.engine().atom("new_open");
  prolog::Atom open_ = theory_.engine().atom("open");

  prolog::TermSet calls_;
  std::vector<Table> tables_;  // By call.
  absl::flat_hash_map<TableId, Readers> readers_;
  std::deque<TableId> stale_;

  // The answers of the calls with variables.
  prolog::TermSet answers_;
  std::vector<AtomId> answer_atoms_;  // By answer.
  absl::flat_hash_map<TableId, absl::InlinedVector<prolog::TermSet::Id, 2>> answers_of_;

  std::vector<Evaluation> evaluations_;  // The innermost is last.
  /// The bodies that the evaluations have found. For a call with variables, each has the atom of
  /// its answer before it.
  std::vector<Condition> new_rules_;

  /// The tables below this were begun before the theory last changed the database.
  TableId tables_before_effect_ = 0;

  std::deque<Sum> sums_;
  /// For `RepeatedProofs`: the atoms that each `aggregate_all/3` counts, and those that are tests.
  std::map<std::size_t, std::vector<AtomId>> counted_;
  std::vector<bool> tests_;
  /// The atoms that a table has taken to have one proof. They may yet get more rules.
  std::vector<std::pair<TableId, AtomId>> singles_;
};

}  // namespace culprit::abduction
