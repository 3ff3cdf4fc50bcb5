/// The left-hand side of a rule: how a trigger gets past its step.
#include <fmt/core.h>

#include "pfc/chainer.hpp"
#include "prolog/syntax/writer.hpp"

namespace culprit::pfc {

using State = Trigger::State;

/// Nothing waits at a test, so its matches take its place in the tree.
Id<Trigger> Chainer::add_successor(Id<Trigger> id, Id<Fact> used, Step* next) {
  const Trigger& from = network.triggers[id];
  const bool replaces = from.step->kind == Step::Kind::Test;
  return truth.add_trigger({next, replaces ? from.parent : id, replaces ? from.used : used});
}

void Chainer::extend(Id<Trigger> trigger, Id<Fact> used, Term outgoing) {
  const std::vector<Step*>& next = network.triggers[trigger].step->next;
  for (std::size_t way = next.size(); way-- > 0;) {
    const Id<Trigger> successor = add_successor(trigger, used, next[way]);
    network.triggers[successor].bindings.assign(outgoing.arg(way), engine_.heap());
    push(Task::Kind::Activate, successor);
  }
}

Term Chainer::go_on(Id<Trigger> id, Id<Fact> used, Term outgoing) {
  const std::vector<Step*>& next = network.triggers[id].step->next;
  if (next.size() > 1) {
    extend(id, used, outgoing);
    return Term::none();
  }
  return activate(add_successor(id, used, next.front()), outgoing.arg(0));
}

Term Chainer::activate(Id<Trigger> id, Term bindings) {
  Trigger& trigger = network.triggers[id];
  const Step& step = *trigger.step;
  if (step.kind == Step::Kind::Conclude) {
    trigger.bindings = {};
    return conclude(network.triggers.handle(id), *step.origin, bindings);
  }
  if (trigger.bindings.image().empty() && step.kind != Step::Kind::Test) {
    trigger.bindings.assign(bindings, engine_.heap());
  }
  const Step::Instance instance = step.instantiate(bindings, engine_);
  switch (step.kind) {
    case Step::Kind::Match:
    case Step::Kind::Absent:
      await(id, instance.goal);
      return Term::none();
    case Step::Kind::Test:
      push(Task::Kind::Retire, id);
      return job(jobs_.test, network.triggers.handle(id), *step.origin, instance.goal,
                 instance.outgoing);
    case Step::Kind::Cut:
      if (join_alike(id) == id) {
        push(Task::Kind::Open, id);
      }
      return Term::none();
    default:
      return go_on(id, {}, instance.outgoing);
  }
}

Relation& Chainer::relation_of(Term pattern) {
  if (!pattern.is_callable()) {
    prolog::expected("callable", pattern);
  }
  if (Relation* known = facts.find_relation(pattern.functor())) {
    return *known;
  }
  if (is_built_in(pattern.functor(), engine_) || words.is_negation(pattern) ||
      pattern.is("{}"_atom, 1) || pattern.is("/"_atom, 2)) {
    refuse(fmt::format("a variable on the left is bound to {}, and may stand only for one fact",
                       prolog::quoted_text(pattern, engine_.syntax())));
  }
  return facts.relation(pattern.functor());
}

void Chainer::await(Id<Trigger> id, Term pattern) {
  Relation& relation = relation_of(pattern);
  Trigger& trigger = network.triggers[id];
  trigger.born = ++network.clock;
  Index& index = relation.index_for(pattern);
  index.add(id, pattern);
  const std::size_t floor = agenda.height();
  if (trigger.step->kind == Step::Kind::Match) {
    index.any_fact(trigger.bucket, [&](Id<Fact> fact) {
      push(Task::Kind::Join, id, fact);
      return false;
    });
    if (relation.has_prolog_rules()) {
      push(Task::Kind::Prove, id);
    }
  }
  for (const Relation::BackwardRule& rule : relation.backward_rules) {
    demand(rule, pattern);
  }
  if (trigger.step->kind == Step::Kind::Absent) {
    push(Task::Kind::Check, id);
  }
  agenda.reverse_above(floor);
}

Id<Trigger> Chainer::join_alike(Id<Trigger> id) {
  Trigger& trigger = network.triggers[id];
  trigger.born = ++network.clock;
  Waiting& alike = trigger.step->alike[trigger.bindings];
  alike.push_back(network.triggers, id);
  return alike.front();
}

/// Pushes its tasks in the order in which they are to be done.
void Chainer::demand(const Relation::BackwardRule& rule, Term pattern) {
  prolog::Heap& heap = engine_.heap();
  StoredTerm goal(pattern, heap);
  if (!engine_.unify(goal.restore(heap), rule.start->image.restore(heap).arg(0))) {
    return;
  }
  Id<Trigger> older;
  if (const auto alike = rule.start->alike.find(goal); alike != rule.start->alike.end()) {
    for (const Id<Trigger> each : alike->second.in(network.triggers)) {
      older = each;
    }
    if (network.triggers[older].born > asked_at_) {
      return;
    }
  }
  const Id<Trigger> id = truth.add_trigger({rule.start, {}, rule.fact, std::move(goal)});
  join_alike(id);
  push(Task::Kind::Activate, id);
  if (older) {
    push(Task::Kind::Retire, older);
  }
}

void Chainer::ask(Term goal) {
  const Relation* relation = facts.find_relation(goal.functor());
  if (relation == nullptr || relation->backward_rules.empty()) {
    return;
  }
  if (agenda.pace == Agenda::Pace::Halted) {
    warn(*relation->backward_rules.front().start->origin,
         "Pfc is halted, so this backward rule will not answer until pfcRun.");
  }
  const std::size_t floor = agenda.height();
  if (floor == 0 && answered_at_ != engine_.database().generation()) {
    asked_at_ = network.clock;
  }
  for (const Relation::BackwardRule& rule : relation->backward_rules) {
    demand(rule, goal);
  }
  agenda.reverse_above(floor);
}

Term Chainer::check_absence(Id<Trigger> id, const Step::Instance& instance) {
  const Trigger& trigger = network.triggers[id];
  if (trigger.state != State::Closed) {
    return Term::none();
  }
  const Index& index = *network.buckets[trigger.bucket].index;
  const std::size_t floor = agenda.height();
  Id<Fact> sure;
  index.any_fact(trigger.bucket, [&](Id<Fact> fact) {
    const auto [head, body] = facts.parts_of(fact);
    const prolog::Trial trial(engine_.trail(), engine_.heap());
    if (!engine_.unify(head, instance.goal)) {
      return false;
    }
    if (body == "true"_atom && instance.condition == "true"_atom) {
      sure = fact;
      return true;
    }
    push(Task::Kind::Refute, id, fact);
    return false;
  });
  if (sure) {
    refute(id, sure);
    return Term::none();
  }
  if (relation_of(instance.goal).has_prolog_rules()) {
    push(Task::Kind::Prove, id);
  }
  if (agenda.height() == floor) {
    return open(id, instance);
  }
  push(Task::Kind::Open, id);
  agenda.reverse_above(floor);
  return Term::none();
}

/// Joins, or for an absence refutes.
Term Chainer::match(Id<Trigger> id, Id<Fact> fact) {
  const Trigger& trigger = network.triggers[id];
  if (trigger.state == State::Blocked) {
    return Term::none();
  }
  const Step& step = *trigger.step;
  const Step::Instance instance = step.instantiate(trigger.bindings, engine_);
  const auto [head, body] = facts.parts_of(fact);
  if (!engine_.unify(head, instance.goal)) {
    return Term::none();
  }
  const bool refutes = step.kind == Step::Kind::Absent;
  if (body == "true"_atom && instance.condition == "true"_atom) {
    if (!refutes) {
      return go_on(id, fact, instance.outgoing);
    }
    refute(id, fact);
    return Term::none();
  }
  prolog::Heap& heap = engine_.heap();
  const Term goal = body == "true"_atom ? instance.condition
                                        : heap.compound(","_atom, {body, instance.condition});
  const Term used = Term::count(network.facts.handle(fact).bits);
  return job(refutes ? jobs_.refute : jobs_.match, network.triggers.handle(id), *step.origin, goal,
             refutes ? used : heap.compound("-"_atom, {used, instance.outgoing}));
}

Term Chainer::prove(Id<Trigger> id) {
  const Trigger& trigger = network.triggers[id];
  if (trigger.state == State::Blocked) {
    return Term::none();
  }
  const Step& step = *trigger.step;
  const Step::Instance instance = step.instantiate(trigger.bindings, engine_);
  const bool refutes = step.kind == Step::Kind::Absent;
  return job(refutes ? jobs_.disprove : jobs_.prove, network.triggers.handle(id), *step.origin,
             instance.goal, refutes ? instance.condition : instance.outgoing);
}

Id<Fact> Chainer::proof_of(Term goal) {
  const Term head = engine_.heap().compound(facts.proofs().predicate().functor().name, {goal});
  const Id<Fact> id = facts.intern(facts.proofs(), {head, "true"_atom}, nullptr);
  network.facts[id].is_given = true;
  return id;
}

Term Chainer::open(Id<Trigger> id, const Step::Instance& instance) {
  if (network.triggers[id].state != State::Closed) {
    return Term::none();
  }
  network.triggers[id].state = State::Open;
  return go_on(id, {}, instance.outgoing);
}

/// If the fact itself rested on the absence, the two would take turns for ever.
void Chainer::refute(Id<Trigger> absence, Id<Fact> fact) {
  Trigger& trigger = network.triggers[absence];
  if (trigger.state == State::Blocked) {
    return;
  }
  if (!trigger.children.empty()) {
    const Origin& origin = *trigger.step->origin;
    const Handle<Trigger> held_trigger = network.triggers.handle(absence);
    const Handle<Fact> held_fact = network.facts.handle(fact);
    const Term term = facts.term_of(fact);
    truth.remove_children(absence);
    if (!network.facts.find(held_fact)) {
      warn(origin, fmt::format("this rule undoes its own support: {0} follows from the absence of "
                               "{0}. It is left out.",
                               prolog::quoted_text(term, engine_.syntax())));
      return;
    }
    if (!network.triggers.find(held_trigger)) {
      return;
    }
  }
  trigger.state = State::Blocked;
  truth.add_trigger({nullptr, absence, fact});
}

}  // namespace culprit::pfc
