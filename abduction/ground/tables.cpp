#include "abduction/ground/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {

using Kind = GroundAtom::Kind;

// Atoms and rules

void Tables::charge(std::size_t size) {
  size_ += size;
  if (size_ > problem_.ground_limit) {
    refuse_size(problem_.ground_limit, "cells");
  }
}

void Tables::refuse_size(std::size_t limit, std::string_view unit) const {
  const Term call =
      evaluations_.empty() ? "true"_atom : calls_.restore(evaluations_.back().table, heap_);
  throw Unsupported(fmt::format(
      "the ground program passes the limit of {} {}, at {}", limit, unit,
      prolog::write_term(call, theory_.engine().syntax(), {.quoted = true, .max_depth = 5})));
}

AtomId Tables::new_atom(Kind kind) {
  charge(1);
  return program_.atoms.add(kind);
}

void Tables::label(AtomId atom, Term goal) {
  if (problem_.wants_proofs) {
    program_.labels.try_emplace(atom, goal, heap_);
  }
}

/// The list has the newest condition first.
void Tables::push_body(Term conditions) {
  const std::size_t start = new_rules_.size();
  for (; conditions.is_cons(); conditions = conditions.arg(1)) {
    new_rules_.push_back(static_cast<Condition>(conditions.arg(0).small()));
  }
  std::reverse(new_rules_.begin() + static_cast<std::ptrdiff_t>(start), new_rules_.end());
  new_rules_.push_back(0);
  charge(new_rules_.size() - start);
}

/// The new bodies have been charged for already.
void Tables::set_bodies(AtomId atom, std::span<const Condition> bodies) {
  size_ -= program_[atom].bodies.size();
  program_.atoms.set_bodies(atom, bodies);
}

AtomId Tables::define(Term bodies) {
  const AtomId atom = new_atom(Kind::Derived);
  const std::size_t start = new_rules_.size();
  for (; bodies.is_cons(); bodies = bodies.arg(1)) {
    push_body(bodies.arg(0));
  }
  set_bodies(atom, std::span(new_rules_).subspan(start));
  new_rules_.resize(start);
  return atom;
}

// Abducibles and observed facts

AtomId Tables::reach(Term atom) {
  key_.assign(atom, heap_);
  if (const AtomId known = reached_.find(key_); known != 0 || !key_.is_ground()) {
    return known;
  }
  ReachedAtoms::Relation& relation = reached_.relation(atom.functor());
  charge(key_.image().size());
  const AtomId id = new_atom(relation.kind);
  reached_.add(key_, relation, id);
  label(id, atom);
  note_growth(relation.readers);
  return id;
}

/// A fact for an abducible is a derived atom with an empty body.
void Tables::know(Term atom) {
  key_.assign(atom, heap_);
  if (reached_.find(key_) == 0) {
    const AtomId id = define(heap_.cons(prolog::nil_atom, prolog::nil_atom));
    reached_.add(key_, reached_.relation(atom.functor()), id);
    label(id, atom);
  }
}

/// For a ground pattern its atom, and for any other a list of `Term-Atom` that holds all matches.
Term Tables::matches(Term pattern) {
  ReachedAtoms::Relation& relation = reached_.relation(pattern.functor());
  relation.is_consulted = true;
  note_read(relation.readers);
  key_.assign(pattern, heap_);
  if (!key_.is_ground()) {
    return reached_.candidates(relation, pattern);
  }
  const AtomId atom = reached_.find(key_);
  return atom != 0 ? Term::integer(atom) : Term::none();
}

void Tables::finish() {
  reached_.add_costs(problem_, program_);
  program_.consulted = reached_.consulted();
}

// Calls

/// Gives the atom of a ground call that has a proof, or `open(Table)` for a call with variables.
/// A call that is seen for the first time gives `new` or `new_open(Table, Copy)`, and its
/// evaluation begins. One with constraints on its variables gives `constrained`, and gets no table.
Term Tables::look_up(Term goal) {
  key_.assign(goal, heap_);
  if (key_.is_constrained()) {
    return constrained_;
  }
  const TableId table = calls_.insert(key_);
  if (table == tables_.size()) {
    tables_.push_back({.is_ground = key_.is_ground()});
    charge(key_.image().size());
    evaluations_.push_back({table, new_rules_.size()});
    // An endless recursion is refused before it fills the machine's stacks, so search can be tried.
    constexpr std::size_t deepest = 2'500'000;
    if (evaluations_.size() > deepest) {
      refuse_size(deepest, "nested calls");
    }
    return key_.is_ground()
               ? new_
               : heap_.compound(new_open_, {Term::count(table), calls_.restore(table, heap_)});
  }
  if (table < tables_before_effect_ && !evaluations_.empty()) {
    check_no_effect_since(table);
  }
  if (!key_.is_ground()) {
    return heap_.compound(open_, {Term::count(table)});
  }
  if (tables_[table].proof == 0) {
    note_read(table);
    return Term::none();
  }
  return Term::integer(tables_[table].proof);
}

void Tables::add_rule(Term head, Term conditions) {
  const TableId table = evaluations_.back().table;
  AtomId atom = tables_[table].proof;
  if (!tables_[table].is_ground) {
    new_rules_.push_back(atom = answer_atom(table, head));
  } else if (atom == 0) {
    atom = tables_[table].proof = new_atom(Kind::Derived);
    note_growth(table);
  }
  push_body(conditions);
  label(atom, head);
}

AtomId Tables::answer_atom(TableId table, Term head) {
  key_.assign(head, heap_);
  if (key_.is_constrained()) {
    throw Unsupported(
        fmt::format("an answer of {} has a constraint on an unbound variable",
                    prolog::indicator_text(head.functor(), theory_.engine().syntax())));
  }
  key_.add_scope(table);
  const prolog::TermSet::Id answer = answers_.insert(key_);
  if (answer == answer_atoms_.size()) {
    charge(key_.image().size());
    answer_atoms_.push_back(new_atom(Kind::Derived));
    answers_of_[table].push_back(answer);
    note_growth(table);
  }
  return answer_atoms_[answer];
}

/// The rules that were found replace those of any earlier evaluation. Gives the atom of a ground
/// call, as `look_up` would.
Term Tables::end_evaluation() {
  const auto [table, first_condition] = evaluations_.back();
  evaluations_.pop_back();
  const std::span<const Condition> rules = std::span(new_rules_).subspan(first_condition);
  const AtomId proof = tables_[table].proof;
  if (proof != 0) {
    set_bodies(proof, rules);
  } else if (tables_[table].is_ground) {
    note_read(table);
  } else {
    share_out_rules(table, rules);
  }
  new_rules_.resize(first_condition);
  return proof != 0 ? Term::integer(proof) : Term::none();
}

/// Gives each answer of a call with variables its own rules, in the order in which they came.
void Tables::share_out_rules(TableId table, std::span<const Condition> rules) {
  const auto answers = answers_of_.find(table);
  if (answers == answers_of_.end()) {
    return;
  }
  absl::InlinedVector<std::pair<AtomId, std::uint32_t>, 8> starts;
  for (auto next = rules.begin(); next != rules.end(); next = std::find(next, rules.end(), 0) + 1) {
    starts.emplace_back(*next, next + 1 - rules.begin());
  }
  std::ranges::sort(starts);
  absl::InlinedVector<Condition, 32> bodies;
  const auto* rule = starts.begin();
  for (const prolog::TermSet::Id answer : answers->second) {
    const AtomId atom = answer_atoms_[answer];
    for (bodies.resize(0); rule != starts.end() && rule->first == atom; ++rule) {
      const auto first = rules.begin() + rule->second;
      bodies.insert(bodies.end(), first, std::find(first, rules.end(), 0) + 1);
    }
    set_bodies(atom, bodies);
  }
}

/// `args` are the table of a call with variables, the number of the answer, the answer and its
/// atom.
bool Tables::read_answer(prolog::Args args) {
  const auto table = static_cast<TableId>(args[0].index());
  const auto answers = answers_of_.find(table);
  if (answers == answers_of_.end() || args[1].index() == answers->second.size()) {
    note_read(table);
    return false;
  }
  const prolog::TermSet::Id answer = answers->second[args[1].index()];
  Engine& engine = theory_.engine();
  return engine.unify(args[2], answers_.restore(answer, heap_)) &&
         engine.unify(args[3], Term::integer(answer_atoms_[answer]));
}

/// The same for variants. A call that runs without a table counts towards the limit here.
Term Tables::call_hash(Term goal) {
  constexpr std::size_t cells_of_a_call = 16;
  charge(cells_of_a_call);
  return Term::count(
      prolog::hash_cells(StoredTerm(goal, heap_, prolog::Attributes::Keep).image()) >> 8);
}

Term Tables::call_of(std::span<const AtomId> atoms) const {
  const auto is_wanted = [&](AtomId atom) { return std::ranges::find(atoms, atom) != atoms.end(); };
  const auto has_wanted_answer = [&](TableId table) {
    const auto answers = answers_of_.find(table);
    return answers != answers_of_.end() &&
           std::ranges::any_of(answers->second, [&](prolog::TermSet::Id answer) {
             return is_wanted(answer_atoms_[answer]);
           });
  };
  for (TableId table = 0; table < tables_.size(); ++table) {
    if (is_wanted(tables_[table].proof) || has_wanted_answer(table)) {
      return calls_.restore(table, heap_);
    }
  }
  return prolog::nil_atom;
}

}  // namespace culprit::abduction
