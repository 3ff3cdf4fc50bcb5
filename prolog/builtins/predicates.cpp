/// Declaring predicates, and asking about them.
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"
#include "prolog/database/database.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {
namespace {

template <typename Visit>
void for_each_declared(Engine& engine, Term items, const Visit& visit) {
  Database& database = engine.database();
  const Qualified all = database.unqualified(items, database.user());
  for (const Term item : declared_items(all.term)) {
    const auto [module, term] = database.unqualified(item, all.module);
    visit(module, term);
  }
}

template <bool Predicate::*Property>
bool declare(Engine& engine, Args args) {
  for_each_declared(engine, args[0], [&](Module& module, Term indicator) {
    Predicate& predicate = engine.database().definable(module, indicated_functor(indicator));
    predicate.*Property = true;
    predicate.define();
  });
  return true;
}

bool declare_meta(Engine& engine, Args args) {
  for_each_declared(engine, args[0], [&](Module& module, Term head) {
    if (!head.is_callable()) {
      expected("callable", head);
    }
    engine.database().definable(module, head.functor());
    Predicate& predicate = module.predicate(head.functor());
    predicate.meta_declaration.assign(head, engine.heap());
    predicate.meta_arguments = 0;
    for (std::size_t place = 0; place < std::min<std::size_t>(head.arity(), 32); ++place) {
      const Term mode = head.arg(place);
      if (mode.is_small() || mode == ":"_atom || mode == "^"_atom || mode == "//"_atom) {
        predicate.meta_arguments |= 1U << place;
      }
    }
  });
  return true;
}

/// A library's exports that are declared in this way are not loaded on first use.
bool declare_exports(Engine& engine, Args args) {
  for_each_declared(engine, args[0], [](Module& module, Term indicator) {
    module.exports.push_back(indicated_functor(indicator));
  });
  return true;
}

/// Protects the listed built-ins, and all whose name starts with `$`.
bool protect(Engine& engine, Args args) {
  Module& system = engine.database().system();
  for (const Term indicator : list_items(args[0])) {
    system.predicate(indicated_functor(indicator)).is_protected = true;
  }
  for (Predicate& predicate : system.predicates()) {
    predicate.is_protected |= engine.name(predicate.functor().name).starts_with('$');
  }
  return true;
}

/// `'$predicates'(Module, Indicators)`: those that it defines or imports from the program.
bool list_predicates(Engine& engine, Args args) {
  std::vector<Term> indicators;
  for (const Predicate& name : engine.database().module(atom_argument(args[0])).predicates()) {
    const Predicate* target = name.target();
    const bool is_imported = target && target->is_defined() && !target->module().is_library;
    if ((name.is_defined() || is_imported) && !engine.name(name.functor().name).starts_with('$')) {
      indicators.push_back(indicator_term(name.functor(), engine.heap()));
    }
  }
  return engine.unify(args[1], engine.heap().list(indicators));
}

/// `'$properties'(Head, Properties)`. Fails if the predicate is not defined.
bool list_properties(Engine& engine, Args args) {
  const auto [module, head] = engine.database().unqualified(args[0], engine.database().user());
  if (!head.is_callable()) {
    expected("callable", head);
  }
  const Predicate* predicate = engine.definition_of(module.predicate(head.functor()));
  if (predicate == nullptr || !predicate->is_defined()) {
    return false;
  }
  absl::InlinedVector<Term, 16> properties;
  const auto add = [&](bool holds, Atom name, std::initializer_list<Term> parts = {}) {
    if (holds) {
      properties.push_back(engine.heap().compound(name, parts));
    }
  };
  const Module& home = predicate->module();
  const Predicate& holder = predicate->worker != nullptr ? *predicate->worker : *predicate;
  add(true, "defined"_atom);
  add(true, "visible"_atom);
  add(true, holder.is_dynamic ? "dynamic"_atom : "static"_atom);
  add(&home == &engine.database().system(), "built_in"_atom);
  add(home.is_library, "library"_atom);
  add(predicate->builtin() != nullptr, "foreign"_atom);
  add(predicate->builtin() == nullptr, "number_of_clauses"_atom,
      {Term::count(holder.clause_count())});
  add(predicate->is_protected && predicate->builtin() != nullptr &&
          predicate->builtin()->kind != Builtin::Kind::Called,
      "inlined"_atom);
  add(predicate->has_rules(), "has_rules"_atom);
  add(predicate->is_multifile, "multifile"_atom);
  add(predicate->is_discontiguous, "discontiguous"_atom);
  add(&home != &module, "imported_from"_atom, {home.name()});
  add(true, "implementation_module"_atom, {home.name()});
  add(predicate->worker != nullptr, "tabled"_atom);
  if (!predicate->meta_declaration.image().empty()) {
    add(true, "meta_predicate"_atom, {predicate->meta_declaration.restore(engine.heap())});
  }
  return engine.unify(args[1], engine.heap().list(properties));
}

bool strip_module(Engine& engine, Args args) {
  Term module = "user"_atom;
  Term term = args[0];
  CycleGuard guard;
  for (; term.is(":"_atom, 2) && term.arg(0).is_atom() && !guard.repeats(term);
       term = term.arg(1)) {
    module = term.arg(0);
  }
  return engine.unify(args[1], module) && engine.unify(args[2], term);
}

}  // namespace

void define_predicates(Engine& engine) {
  for (Predicate* takes_module :
       {&engine.define("dynamic", 1, declare<&Predicate::is_dynamic>),
        &engine.define("discontiguous", 1, declare<&Predicate::is_discontiguous>),
        &engine.define("multifile", 1, declare<&Predicate::is_multifile>),
        &engine.define("meta_predicate", 1, declare_meta),
        &engine.define("export", 1, declare_exports),
        &engine.define("$properties", 2, list_properties),
        &engine.define("strip_module", 3, strip_module)}) {
    takes_module->meta_arguments = 1;
  }
  engine.define("$protect", 1, protect);
  engine.define("$predicates", 2, list_predicates);
  engine.define("$modules", 1, [](Engine& e, Args args) {
    std::vector<Term> names;
    for (const Module& module : e.database().modules()) {
      if (!module.is_library) {
        names.emplace_back(module.name());
      }
    }
    return e.unify(args[0], e.heap().list(names));
  });
}

}  // namespace culprit::prolog
