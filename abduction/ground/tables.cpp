#include "abduction/ground/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::abduction {
namespace {

using Kind = GroundAtom::Kind;
using prolog::Args;

/// A hash of those of the first 64 arguments that have a bit in `places`.
std::uint64_t hash_at(Term atom, std::uint64_t places) {
  std::uint64_t hash = 0;
  for (; places != 0; places &= places - 1) {
    const Term arg = atom.arg(static_cast<std::size_t>(std::countr_zero(places)));
    hash = prolog::mix_hash(hash, prolog::ground_hash(arg).value_or(0));
  }
  return hash;
}

bool is_constrained(Term term) {
  return prolog::any_subterm(term, [](Term part) { return part.is_attributed(); });
}

}  // namespace

void Tables::charge(std::size_t size) {
  size_ += size;
  if (size_ > problem_.ground_limit) {
    const Term call =
        evaluating_.empty() ? "true"_atom : tables_[evaluating_.back()].call.restore(heap_);
    throw Unsupported(fmt::format(
        "the ground program passes the limit of {} cells, at {}", problem_.ground_limit,
        prolog::write_term(call, theory_.engine().syntax(), {.quoted = true, .max_depth = 5})));
  }
}

AtomId Tables::new_atom(Kind kind) {
  charge(1);
  program_.atoms.push_back({kind});
  return static_cast<AtomId>(program_.atoms.size() - 1);
}

AtomId Tables::reach(Term atom) {
  scratch_.assign(atom, heap_);
  const TermKey key(scratch_);
  if (const auto known = reached_atoms_.find(key); known != reached_atoms_.end()) {
    return known->second;
  }
  if (!scratch_.is_ground()) {
    return 0;
  }
  StoredTerm stored = scratch_;
  const std::optional<Role> role = theory_.role_of(atom.functor());
  charge(stored.image().size());
  const AtomId id = new_atom(role == Role::Observable
                                 ? Kind::Observed
                                 : (role == Role::Abducible ? Kind::Shared : Kind::PerObservation));
  if (theory_.is_minimised(atom, problem_)) {
    const Standing standing = problem_.standing ? problem_.standing(atom) : Standing::Usual;
    const std::optional<Cost> cost =
        standing == Standing::Counted ? to_cost(1) : theory_.cost_of(atom);
    if (!cost) {
      program_[id].kind = Kind::Derived;  // With no rules, it is false.
    } else if (standing != Standing::Free) {
      program_[id].kind = Kind::Minimised;
      program_.hypotheses.push_back({id, stored, *cost});
    }
  } else if (role == Role::Abducible && !theory_.cost_of(atom)) {
    program_[id].kind = Kind::Derived;
  }
  label(id, atom);
  Relation& relation = relations_[atom.functor()];
  reached_atoms_.emplace(key.moved_to(relation.members.emplace_back(std::move(stored), id).first),
                         id);
  note_growth(relation.readers);
  return id;
}

/// A fact for an abducible is a derived atom with an empty body.
void Tables::know(Term atom) {
  StoredTerm stored(atom, heap_);
  if (!reached_atoms_.contains(TermKey(stored))) {
    const AtomId id = define(heap_.list(std::array<Term, 1>{"[]"_atom}));
    label(id, atom);
    auto& members = relations_[atom.functor()].members;
    reached_atoms_.emplace(TermKey(members.emplace_back(std::move(stored), id).first), id);
  }
}

const std::vector<std::size_t>& Tables::candidates(Relation& relation, Term pattern) {
  std::uint64_t places = 0;
  for (std::size_t place = 0; place < std::min<std::size_t>(pattern.arity(), 64); ++place) {
    places |= prolog::is_ground(pattern.arg(place)) ? std::uint64_t{1} << place : 0;
  }
  Relation::Index& index = relation.indexes[places];
  for (Term* const top = heap_.top(); index.size < relation.members.size(); heap_.reset(top)) {
    const Term member = relation.members[index.size].first.restore(heap_);
    index.members_by_hash[hash_at(member, places)].push_back(index.size++);
  }
  return index.members_by_hash[hash_at(pattern, places)];
}

/// A list of `Atom-Id` that holds all the reached atoms that match.
Term Tables::matches(Term pattern) {
  Relation& relation = relations_[pattern.functor()];
  relation.is_consulted = true;
  note_read(relation.readers);
  std::vector<Term> pairs;
  const auto add = [&](Term atom, AtomId id) {
    pairs.push_back(heap_.compound("-"_atom, {atom, Term::integer(id)}));
  };
  scratch_.assign(pattern, heap_);
  if (!scratch_.is_ground()) {
    for (const std::size_t place : candidates(relation, pattern)) {
      add(relation.members[place].first.restore(heap_), relation.members[place].second);
    }
  } else if (const auto known = reached_atoms_.find(TermKey(scratch_));
             known != reached_atoms_.end()) {
    add(pattern, known->second);
  }
  return heap_.list(pairs);
}

absl::flat_hash_set<Functor> Tables::consulted() const {
  absl::flat_hash_set<Functor> functors;
  for (const auto& [functor, relation] : relations_) {
    if (relation.is_consulted && theory_.role_of(functor) == Role::Observable) {
      functors.insert(functor);
    }
  }
  return functors;
}

void Tables::note_read(Readers& readers) const {
  if (!evaluating_.empty() && (readers.empty() || readers.back() != evaluating_.back())) {
    readers.push_back(evaluating_.back());
  }
}

void Tables::note_growth(Readers& readers) {
  for (const TableId reader : readers) {
    if (!std::exchange(tables_[reader].is_stale, true)) {
      stale_.push_back(reader);
    }
  }
  readers.clear();
}

/// `args` are the call, its table, `[Copy]` if the table is new or else `[]`, and the form of
/// the call: `ground`, `open`, or `constrained`, which gets no table.
bool Tables::find_table(Args args) {
  Engine& engine = theory_.engine();
  scratch_.assign(args[0], heap_);
  if (!scratch_.is_ground() && is_constrained(args[0])) {
    return engine.unify(args[3], constrained_form_);
  }
  const TermKey key(scratch_);
  const auto known = table_ids_.find(key);
  const TableId table = known != table_ids_.end() ? known->second : tables_.size();
  Term copy = "[]"_atom;
  if (table == tables_.size()) {
    table_ids_.emplace(key.moved_to(tables_.emplace_back(Table{scratch_}).call), table);
    charge(scratch_.image().size());
    copy = heap_.cons(scratch_.is_ground() ? args[0] : scratch_.restore(heap_), copy);
  }
  return engine.unify(args[1], Term::count(table)) && engine.unify(args[2], copy) &&
         engine.unify(args[3], scratch_.is_ground() ? ground_form_ : open_form_);
}

/// The same for variants. A call that runs without a table counts towards the limit here.
Term Tables::call_hash(Term goal) {
  constexpr std::size_t cells_of_a_call = 16;
  charge(cells_of_a_call);
  scratch_.assign(goal, heap_, prolog::Attributes::Keep);
  return Term::count(prolog::hash_cells(scratch_.image()) >> 8);
}

/// The new evaluation will find the old rules again.
void Tables::begin(TableId table) {
  evaluating_.push_back(table);
  const auto forget_rules = [&](AtomId atom) {
    size_ -= program_[atom].bodies.size();
    program_[atom].bodies.clear();
  };
  forget_rules(tables_[table].proof);
  for (const auto& [answer, atom] : tables_[table].answers) {
    forget_rules(atom);
  }
}

AtomId Tables::answer_atom(Table& table, Term head) {
  if (table.call.is_ground()) {
    if (table.proof == 0) {
      table.proof = new_atom(Kind::Derived);
      note_growth(table.readers);
    }
    return table.proof;
  }
  if (is_constrained(head)) {
    throw Unsupported(
        fmt::format("an answer of {} has a constraint on an unbound variable",
                    prolog::indicator_text(head.functor(), theory_.engine().syntax())));
  }
  const auto [entry, is_new] =
      answer_atoms_.try_emplace(std::pair(evaluating_.back(), StoredTerm(head, heap_)));
  if (is_new) {
    charge(entry->first.second.image().size());
    entry->second = new_atom(Kind::Derived);
    table.answers.emplace_back(entry->first.second, entry->second);
    note_growth(table.readers);
  }
  return entry->second;
}

void Tables::add_body(AtomId atom, Term conditions) {
  std::vector<Condition>& bodies = program_[atom].bodies;
  const std::size_t start = bodies.size();
  bodies.reserve(4);
  for (; conditions.is_cons(); conditions = conditions.arg(1)) {
    bodies.push_back(static_cast<Condition>(conditions.arg(0).small()));
  }
  std::reverse(bodies.begin() + static_cast<std::ptrdiff_t>(start), bodies.end());
  bodies.push_back(0);
  charge(bodies.size() - start);
}

void Tables::add_rule(Term head, Term conditions) {
  const AtomId atom = answer_atom(tables_[evaluating_.back()], head);
  add_body(atom, conditions);
  label(atom, head);
}

void Tables::label(AtomId atom, Term goal) {
  if (problem_.wants_proofs) {
    program_.labels.try_emplace(atom, goal, heap_);
  }
}

AtomId Tables::define(Term bodies) {
  const AtomId atom = new_atom(Kind::Derived);
  for (; bodies.is_cons(); bodies = bodies.arg(1)) {
    add_body(atom, bodies.arg(0));
  }
  return atom;
}

/// `args` are the table of a ground call, and the atom of its answer.
bool Tables::read_proof(Args args) {
  Table& table = tables_[args[0].index()];
  if (table.proof == 0) {
    note_read(table.readers);
    return false;
  }
  return theory_.engine().unify(args[1], Term::integer(table.proof));
}

/// `args` are any other table, the number of the answer, the answer and its atom.
bool Tables::read_answer(Args args) {
  Table& table = tables_[args[0].index()];
  if (args[1].index() == table.answers.size()) {
    note_read(table.readers);
    return false;
  }
  const auto& [answer, atom] = table.answers[args[1].index()];
  Engine& engine = theory_.engine();
  return engine.unify(args[2], answer.restore(heap_)) && engine.unify(args[3], Term::integer(atom));
}

bool Tables::take_stale(Args args) {
  if (stale_.empty()) {
    recheck_singles();
  }
  if (stale_.empty()) {
    return false;
  }
  const TableId table = stale_.front();
  stale_.pop_front();
  tables_[table].is_stale = false;
  Engine& engine = theory_.engine();
  return engine.unify(args[0], Term::count(table)) &&
         engine.unify(args[1], tables_[table].call.restore(heap_));
}

const StoredTerm* Tables::call_of(std::span<const AtomId> atoms) const {
  const auto is_wanted = [&](AtomId atom) { return std::ranges::find(atoms, atom) != atoms.end(); };
  for (const Table& table : tables_) {
    if (is_wanted(table.proof) ||
        std::ranges::any_of(table.answers, is_wanted, &std::pair<StoredTerm, AtomId>::second)) {
      return &table.call;
    }
  }
  return nullptr;
}

}  // namespace culprit::abduction
