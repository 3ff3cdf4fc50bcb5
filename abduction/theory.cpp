#include "abduction/theory.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "abduction/ground/tables.hpp"
#include "pfc/pfc.hpp"
#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/number.hpp"
#include "prolog/text/text_file.hpp"

namespace culprit::abduction {

std::span<const prolog::EmbeddedFile> abduction_library_files();

namespace {

using prolog::Args;
using prolog::InputError;

constexpr std::array<std::string_view, 3> role_names{"abducible", "per_observation", "observable"};

/// The first value that `name(Atom, Value)` gives, if the theory defines it.
std::optional<double> ask_number(std::string_view name, Term atom, Engine& engine) {
  const prolog::Predicate* predicate = engine.database().user().find({engine.atom(name), 2});
  if (predicate == nullptr || predicate->clause_count() == 0) {
    return std::nullopt;
  }
  const Term goal = engine.compound(name, {atom, engine.heap().variable()});
  prolog::Query query(engine, goal);
  if (!query.next()) {
    return std::nullopt;
  }
  return prolog::as_float(prolog::number_of(engine.evaluator().evaluate(goal.arg(1))));
}

}  // namespace

Theory::Theory(Engine& engine, chr::Chr& chr) : engine_(engine), chr_(chr) {
  engine.syntax().operators.define(1150, prolog::OperatorType::Fx, "abducible");
  engine.library().add(abduction_library_files());
  define_builtins();
  Tables::define_builtins(*this);
}

Theory& Theory::install(Engine& engine) {
  const pfc::Pfc& pfc = engine.install<pfc::Pfc>();
  chr::Chr& chr = engine.install<chr::Chr>();
  chr.shares_arrow = [&pfc] { return pfc.is_on(); };
  return engine.install<Theory>(chr);
}

bool Theory::take_clause(Term clause, prolog::Module& module) {
  if (!clause.is(":-"_atom, 1) || !clause.arg(0).is_compound() || clause.arg(0).arity() != 1) {
    return false;
  }
  const auto* name =
      std::find(role_names.begin(), role_names.end(), engine_.name(clause.arg(0).name()));
  if (name == role_names.end() || (name != role_names.begin() && roles_.empty())) {
    return false;
  }
  if (roles_.empty()) {
    chr_.switch_on("chr");
    engine_.syntax().operators.define(1150, prolog::OperatorType::Fx, "per_observation observable");
  }
  for (const Term indicator : prolog::declared_items(clause.arg(0).arg(0))) {
    declare(prolog::indicated_functor(indicator), static_cast<Role>(name - role_names.begin()),
            module);
  }
  return true;
}

/// CHR posts the constraint under a hidden name. The name that the theory calls first checks that
/// no grounder has lost track of the call, or for an observable only looks it up.
void Theory::declare(Functor functor, Role role, prolog::Module& module) {
  const std::string name = prolog::indicator_text(functor, engine_.syntax());
  prolog::Database& database = engine_.database();
  if (&module != &database.user()) {
    throw InputError(fmt::format("declare {} outside a module: a theory is in \"user\".", name));
  }
  if (const std::optional<Role> known = role_of(functor)) {
    if (known != role) {
      throw InputError(fmt::format("{} is already declared {}.", name,
                                   role_names[static_cast<std::size_t>(*known)]));
    }
    return;
  }
  if (database.definable(module, functor).clause_count() > 0) {
    throw InputError(fmt::format("{} has clauses, so it cannot be assumed or observed.", name));
  }
  roles_.emplace(functor, role);
  prolog::Heap& heap = engine_.heap();
  const prolog::Atom entry = engine_.atom("$post " + engine_.name(functor.name));
  chr_.declare_assumption(module, functor, entry);
  const Term head = heap.most_general(functor);
  const Term action =
      role == Role::Observable
          ? heap.compound(":"_atom,
                          {"system"_atom, engine_.compound("find_chr_constraint", {head})})
          : heap.compound(entry, head.args());
  const Term body =
      heap.compound(","_atom, {engine_.compound("$outside_grounding", {head}), action});
  database.add({module.predicate(functor), module, {head, body}}, prolog::End::Back, {}, heap);
}

std::optional<Role> Theory::role_of(Functor functor) const {
  const auto found = roles_.find(functor);
  return found != roles_.end() ? std::optional(found->second) : std::nullopt;
}

bool Theory::is_minimised(Term atom, const Problem& problem) const {
  const std::vector<Functor>& wanted = problem.minimised;
  return role_of(atom.functor()) == Role::Abducible &&
         (wanted.empty() || std::count(wanted.begin(), wanted.end(), atom.functor()) > 0);
}

std::optional<Cost> Theory::cost_of(Term atom) {
  const auto refuse = [&](std::string_view what, double value, std::string_view range) {
    throw InputError(fmt::format("the {} of {} is {}, and must be {}.", what,
                                 prolog::quoted_text(atom, engine_.syntax()), value, range));
  };
  try {
    if (const std::optional<double> cost = ask_number("abducible_cost", atom, engine_)) {
      if (!(std::abs(*cost) <= largest_cost)) {
        refuse("cost", *cost, "between -1e9 and 1e9");
      }
      return to_cost(*cost);
    }
    if (const std::optional<double> prior = ask_number("abducible_prior", atom, engine_)) {
      if (!(0 <= *prior && *prior < 1)) {
        refuse("prior", *prior, "at least 0 and less than 1");
      }
      return *prior == 0 ? std::nullopt : std::optional(cost_of_prior(*prior));
    }
  } catch (const prolog::Fault&) {
    throw InputError(fmt::format("the cost or prior of {} is not a number.",
                                 prolog::quoted_text(atom, engine_.syntax())));
  }
  return to_cost(1);
}

bool Theory::run(std::string_view module, Term goal) {
  return prolog::Query(engine_, goal, *engine_.library().load(module)).next();
}

/// `theory(Roles, Constraints, Rules)`: `Name/Arity-Role` for each declaration, `Module:Name/Arity`
/// for each plain CHR constraint, and `rule(Heads, Guard, Body, File:Line)` for each integrity
/// constraint.
Term Theory::describe() {
  prolog::Heap& heap = engine_.heap();
  const auto pair = [&](prolog::Atom name, Term a, Term b) { return heap.compound(name, {a, b}); };
  std::vector<Term> roles;
  std::vector<Term> constraints;
  for (const chr::Symbol& symbol : chr_.program().symbols) {
    const Term indicator = prolog::indicator_term(symbol.functor, heap);
    if (symbol.is_assumption) {
      const auto role = static_cast<std::size_t>(roles_.at(symbol.functor));
      roles.push_back(pair("-"_atom, indicator, engine_.atom(role_names[role])));
    } else {
      constraints.push_back(pair(":"_atom, symbol.module->name(), indicator));
    }
  }
  std::vector<Term> rules;
  for (const chr::SourceRule& source : chr_.program().rules) {
    const chr::Rule rule = chr::parse_rule(source.clause.restore(heap), engine_);
    std::vector<Term> heads;
    for (const chr::Head& head : rule.heads) {
      if (source.module == &engine_.database().user() && role_of(head.pattern.functor())) {
        heads.push_back(head.pattern);
      }
    }
    if (heads.size() == rule.heads.size()) {
      const Term place = pair(":"_atom, source.line.file, Term::count(source.line.line));
      rules.push_back(engine_.compound("rule", {heap.list(heads), rule.guard, rule.body, place}));
    }
  }
  return engine_.compound("theory", {heap.list(roles), heap.list(constraints), heap.list(rules)});
}

void Theory::define_builtins() {
  engine_.define("$theory", 1,
                 [this](Engine& engine, Args args) { return engine.unify(args[0], describe()); });
  // A C++ exception, so that no catch/3 in the theory can swallow it.
  engine_.define("$refuse", 1, [](Engine&, Args args) -> bool {
    throw Unsupported(std::string(args[0].string()));
  });
  engine_.define(
      "$outside_grounding", 1,
      [this](Engine& engine, Args args) {
        if (tables != nullptr) {
          throw Unsupported(
              fmt::format("{} is reached through a goal that the compiled engine cannot see into",
                          prolog::indicator_text(args[0].functor(), engine.syntax())));
        }
        return true;
      },
      prolog::Builtin::Kind::Test);
  engine_.define("$explanation", 1, [this](Engine&, Args args) {
    on_explanation(args[0]);
    return true;
  });
}

}  // namespace culprit::abduction
