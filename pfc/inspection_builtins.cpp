#include <algorithm>

#include "pfc/builtins.hpp"

namespace culprit::pfc {
namespace {

/// Describes parts of the network as terms.
class Inspector {
 public:
  Inspector(Chainer& chainer, Engine& engine)
      : chainer_(chainer), network_(chainer.network), engine_(engine), heap_(engine.heap()) {}

  /// The facts that may unify with `pattern`, oldest first.
  Term candidates(Term pattern) {
    if (pattern.is_variable()) {
      std::vector<Id<Fact>> all = chainer_.facts.all();
      std::erase_if(all, [&](Id<Fact> id) { return chainer_.facts.is_hidden(network_.facts[id]); });
      return handles(all);
    }
    if (!pattern.is_callable() || is_built_in(pattern.functor(), engine_)) {
      return prolog::nil_atom;
    }
    return handles(chainer_.facts.relation(pattern.functor()).candidates(pattern));
  }

  Term variant(Term head) {
    const Id<Fact> id = chainer_.facts.find({head, "true"_atom});
    return id ? handle(id) : Term::none();
  }

  /// `fact(Term, Ground)`, where the ground is `user`, `given` or `derived`.
  Term fact(Id<Fact> id) {
    const Fact& fact = network_.facts[id];
    const char* ground = fact.is_from_user ? "user" : (fact.is_given ? "given" : "derived");
    return engine_.compound("fact", {chainer_.facts.term_of(id), engine_.atom(ground)});
  }

  Term rule_place(Id<Fact> id) {
    const Rule* rule = chainer_.rule_of(id);
    return rule != nullptr ? rule->origin->place(engine_.heap()) : Term::none();
  }

  /// A list for each support, the source first: the rule, and then for each of its conditions a
  /// fact or `~Pattern`.
  Term supports(Id<Fact> id) {
    const Fact& fact = network_.facts[id];
    std::vector<Term> all;
    for (const Id<Support> support : fact.supports.in(network_.supports)) {
      all.insert(support == fact.source ? all.begin() : all.end(),
                 path_to(network_.supports[support].trigger));
    }
    return heap_.list(all);
  }

  /// The facts that have a support in which this one is used.
  Term children(Id<Fact> id) {
    std::vector<Id<Support>> supports;
    chainer_.truth.find_supports_using(id, supports);
    std::vector<Id<Fact>> children;
    children.reserve(supports.size());
    for (const Id<Support> support : supports) {
      children.push_back(network_.supports[support].fact);
    }
    std::sort(children.begin(), children.end(), [&](Id<Fact> a, Id<Fact> b) {
      return network_.facts[a].born < network_.facts[b].born;
    });
    children.erase(std::unique(children.begin(), children.end()), children.end());
    return handles(children);
  }

  Term queue() {
    std::vector<Id<Fact>> waiting;
    for (const Handle<Fact> each : chainer_.agenda.queue()) {
      if (const Id<Fact> id = network_.facts.find(each)) {
        waiting.push_back(id);
      }
    }
    if (chainer_.agenda.search == Agenda::Search::Depth) {
      std::reverse(waiting.begin(), waiting.end());
    }
    return handles(waiting);
  }

  /// `Condition-Path` for each trigger that waits for a fact.
  Term triggers() {
    std::vector<Term> all;
    for (const Relation& relation : chainer_.facts.relations()) {
      for (const Id<Trigger> id : relation.waiting_triggers()) {
        all.push_back(heap_.compound("-"_atom, {condition(network_.triggers[id]), path_to(id)}));
      }
    }
    return heap_.list(all);
  }

 private:
  [[nodiscard]] Term handle(Id<Fact> id) const {
    return Term::count(network_.facts.handle(id).bits);
  }

  Term handles(const std::vector<Id<Fact>>& ids) {
    Term list = prolog::nil_atom;
    for (auto id = ids.rbegin(); id != ids.rend(); ++id) {
      list = heap_.cons(handle(*id), list);
    }
    return list;
  }

  Term condition(const Trigger& trigger) {
    const auto [goal, test, outgoing] = trigger.step->instantiate(trigger.bindings, engine_);
    if (trigger.step->kind != Step::Kind::Absent) {
      return goal;
    }
    return heap_.compound(chainer_.words.tilde,
                          {test == "true"_atom ? goal : heap_.compound("/"_atom, {goal, test})});
  }

  Term path_to(Id<Trigger> last) {
    Term path = prolog::nil_atom;
    for (Id<Trigger> id = last; id; id = network_.triggers[id].parent) {
      const Trigger& trigger = network_.triggers[id];
      if (id != last && trigger.step->kind == Step::Kind::Absent) {
        path = heap_.cons(condition(trigger), path);
      }
      path = trigger.used ? heap_.cons(handle(trigger.used), path) : path;
    }
    return path;
  }

  Chainer& chainer_;
  Network& network_;
  Engine& engine_;
  prolog::Heap& heap_;
};

}  // namespace

void define_inspection_builtins(Chainer& chainer, Engine& engine) {
  const auto give = [](Engine& e, Term result, Term value) {
    return !value.is_none() && e.unify(result, value);
  };
  engine.define("$pfc_defines", 1, [](Engine& e, prolog::Args args) {
    return e.database().user().has_clauses(args[0].functor());
  });
  for (const auto& [name, method] :
       {std::pair("$pfc_queue", &Inspector::queue), {"$pfc_triggers", &Inspector::triggers}}) {
    engine.define(name, 1, [&chainer, give, ask = method](Engine& e, prolog::Args args) {
      return give(e, args[0], (Inspector(chainer, e).*ask)());
    });
  }
  for (const auto& [name, method] : {std::pair("$pfc_candidates", &Inspector::candidates),
                                     {"$pfc_variant", &Inspector::variant}}) {
    engine.define(name, 2, [&chainer, give, ask = method](Engine& e, prolog::Args args) {
      return give(e, args[1], (Inspector(chainer, e).*ask)(args[0]));
    });
  }
  for (const auto& [name, method] : {std::pair("$pfc_fact", &Inspector::fact),
                                     {"$pfc_rule_place", &Inspector::rule_place},
                                     {"$pfc_supports", &Inspector::supports},
                                     {"$pfc_children", &Inspector::children}}) {
    engine.define(name, 2, [&chainer, give, ask = method](Engine& e, prolog::Args args) {
      const Id<Fact> id = find_in(chainer.network.facts, args[0]);
      return id && give(e, args[1], (Inspector(chainer, e).*ask)(id));
    });
  }
}

}  // namespace culprit::pfc
