#include "prolog/database/database.hpp"

#include <algorithm>

#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {

namespace {

bool is_control_construct(Term goal) {
  return goal.is_compound() && (joins_goals(goal.functor()) || goal.is("\\+"_atom, 1));
}

/// Says whether one of the goals is a variable.
bool check_goals(Term body) {
  bool has_variable = false;
  WalkStack<Term> goals;
  CycleGuard guard;
  goals.push(body.deref());
  while (!goals.empty()) {
    const Term goal = goals.pop();
    if (is_control_construct(goal)) {
      for (std::size_t place = guard.repeats(goal) ? 0 : goal.arity(); place-- > 0;) {
        goals.push(goal.arg(place));
      }
    } else if (!goal.is_callable() && !goal.is_variable()) {
      type_error("callable", body);
    }
    has_variable = has_variable || goal.is_variable();
  }
  return has_variable;
}

}  // namespace

Term as_body(Term body, Heap& heap) {
  if (!check_goals(body) || !is_acyclic(body)) {
    return body;
  }
  WalkStack<Term*> places;
  places.push(&body);
  while (!places.empty()) {
    Term& place = *places.pop();
    if (const Term goal = place.deref(); goal.is_variable()) {
      place = heap.compound("call"_atom, {goal});
    } else if (is_control_construct(goal)) {
      place = heap.compound(goal.name(), goal.args());
      for (Term& arg : place.args()) {
        places.push(&arg);
      }
    }
  }
  return body;
}

Database::Database()
    : system_(&modules_.emplace_back("system"_atom)), user_(&modules_.emplace_back("user"_atom)) {
  system_->is_library = true;
}

Module& Database::module(Atom name) {
  if (name == "user"_atom) {
    return user();
  }
  const auto found = std::find_if(modules_.begin(), modules_.end(),
                                  [&](const Module& module) { return module.name() == name; });
  return found != modules_.end() ? *found : modules_.emplace_back(name);
}

Qualified Database::unqualified(Term term, Module& context) {
  Module* innermost = &context;
  CycleGuard guard;
  for (term = term.deref(); term.is(":"_atom, 2); term = term.arg(1)) {
    if (guard.repeats(term)) {
      representation_error("acyclic_term");
    }
    if (!term.arg(0).is_atom()) {
      expected("module", term.arg(0));
    }
    innermost = &module(term.arg(0).atom());
  }
  return {*innermost, term};
}

Predicate& Database::link(Module& module, Functor functor) {
  Predicate* builtin = system_->find(functor);
  const bool is_same_everywhere = builtin != nullptr && builtin->is_protected &&
                                  builtin->is_defined() && builtin->meta_arguments == 0 &&
                                  functor.name != "call"_atom;
  return is_same_everywhere ? *builtin : module.predicate(functor);
}

Predicate& Database::definable(Module& module, Functor functor) {
  Predicate& predicate = module.predicate(functor);
  if (predicate.target() != nullptr && predicate.target()->is_dynamic) {
    return *predicate.target();
  }
  if (predicate.builtin() != nullptr && &module != system_) {
    permission_error("modify", "static_procedure", functor);
  }
  if (&module == system_ || (!module.is_library && !predicate.is_defined())) {
    if (const Predicate* builtin = system_->find(functor); builtin && builtin->is_protected) {
      permission_error("modify", "static_procedure", functor);
    }
  }
  return predicate.worker != nullptr ? *predicate.worker : predicate;
}

Database::NewClause Database::examine(Term clause, Module& context, Heap& heap) {
  const auto [module, term] = unqualified(clause, context);
  const bool is_rule = term.is(":-"_atom, 2);
  const auto [head_module, head] = unqualified(is_rule ? term.arg(0) : term, module);
  if (!head.is_callable()) {
    expected("callable", head);
  }
  if (!is_acyclic(term)) {
    representation_error("acyclic_term");
  }
  return {definable(head_module, head.functor()),
          module,
          {head, is_rule ? as_body(term.arg(1), heap) : "true"_atom}};
}

Clause& Database::add_clause(const NewClause& clause, End end, SourceLine source, Heap& heap) {
  auto added = std::make_unique<Clause>(clause.parts, clause.module, source, heap);
  Clause& stored = *added;
  stored.born = ++generation_;
  clause.predicate.add(std::move(added), end);
  if (clause.predicate.watcher != nullptr) {
    clause.predicate.watcher->note_added(stored);
  }
  return stored;
}

void Database::erase(Clause& clause) {
  if (clause.is_erased()) {
    return;
  }
  clause.died = ++generation_;
  if (clause.predicate->erased_count() == 0) {
    with_erased_.push_back(clause.predicate);
  }
  clause.predicate->note_erased(clause);
  ++erased_since_reclaim_;
  if (clause.predicate->watcher != nullptr) {
    clause.predicate->watcher->note_erased(clause);
  }
}

bool Database::erase_row(FactTable& table, std::size_t row, Term fact) {
  Predicate& predicate = table.predicate();
  if (table.is_erased(row)) {
    return false;
  }
  if (predicate.rows() != nullptr) {
    predicate.erase_row(row);
    ++generation_;
    return true;
  }
  // Every row has moved the generation on, so no later clause was born so early.
  for (ClauseCursor cursor = predicate.select(fact.args(), generation_); !cursor.is_done();) {
    if (Clause& clause = cursor.take(); clause.born == row) {
      erase(clause);
      return true;
    }
  }
  return false;
}

void Database::erase_clauses(Predicate& predicate) {
  for (ClauseCursor cursor = predicate.all_clauses(generation_); !cursor.is_done();) {
    erase(cursor.take());
  }
}

void Database::reclaim(InUse in_use) {
  std::sort(in_use.calls.begin(), in_use.calls.end());
  std::sort(in_use.continuations.begin(), in_use.continuations.end());
  const auto is_unseen = [&](const Clause& clause) {
    const std::pair<const Predicate*, Generation> birth(clause.predicate, clause.born);
    const auto call = std::lower_bound(in_use.calls.begin(), in_use.calls.end(), birth);
    return call == in_use.calls.end() || call->first != clause.predicate ||
           call->second >= clause.died;
  };
  const auto has_finished = [&](const std::unique_ptr<Clause>& clause) {
    const std::vector<Instruction>& code = clause->code.instructions;
    const auto inside =
        std::lower_bound(in_use.continuations.begin(), in_use.continuations.end(), code.data());
    return !clause->is_in_switch &&
           (inside == in_use.continuations.end() || *inside >= code.data() + code.size());
  };

  std::size_t work = in_use.calls.size() + in_use.continuations.size();
  for (Predicate* predicate : with_erased_) {
    for (std::unique_ptr<Clause>& clause : predicate->sweep(is_unseen)) {
      still_running_.push_back(std::move(clause));
    }
    work += predicate->sweep_cost() / 2;
  }
  std::erase_if(with_erased_, [](Predicate* predicate) { return predicate->erased_count() == 0; });
  std::erase_if(still_running_, has_finished);
  erased_since_reclaim_ = 0;
  reclaim_at_ = std::max(least_reclaimed, work + still_running_.size());
}

}  // namespace culprit::prolog
