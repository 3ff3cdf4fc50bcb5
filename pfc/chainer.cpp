#include "pfc/chainer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "prolog/io/streams.hpp"
#include "prolog/loader/loader.hpp"

namespace culprit::pfc {

Chainer::Chainer(Engine& engine)
    : network(engine.machine().memory_limit()),
      words(engine),
      facts(engine, network),
      truth(network, facts, *this),
      engine_(engine),
      jobs_{engine.atom("test"),  engine.atom("match"),    engine.atom("refute"),
            engine.atom("prove"), engine.atom("disprove"), engine.atom("act"),
            engine.atom("remove")},
      select_{engine.atom("pfcSelect"), 1} {
  facts.on_retracted = [this](Id<Fact> fact) {
    const std::size_t floor = agenda.height();
    truth.remove(fact);
    agenda.put_off(floor);
  };
}

Term Chainer::work(std::size_t floor) {
  try {
    return work_a_while(floor);
  } catch (const prolog::Fault& fault) {
    const Term ball = engine_.machine().error_term(fault);
    const Origin nowhere{&engine_.database().user(), "user"_atom, 0};
    return job(engine_.atom("throw"), {}, busy_with_ != nullptr ? *busy_with_ : nowhere,
               "true"_atom, ball);
  }
}

Term Chainer::work_a_while(std::size_t floor) {
  // The machine must now and then get its turn: to stop, and to free erased clauses.
  constexpr int tasks_at_a_time = 4096;
  prolog::Heap& heap = engine_.heap();
  Term* const top = heap.top();
  if (network.live_bytes() + facts.clause_bytes() + agenda.height() * sizeof(Task) >
          engine_.machine().memory_limit() &&
      agenda.height() > floor) {
    prolog::resource_error("memory");
  }
  for (int done = 0; done < tasks_at_a_time; ++done, heap.reset(top)) {
    busy_with_ = nullptr;
    if (!agenda.errands.empty()) {
      const Term errand = agenda.errands.front().restore(heap);
      agenda.errands.pop_front();
      return errand;
    }
    if (std::optional<Task> task = agenda.pop(floor)) {
      if (const Term job = perform(*task); !job.is_none()) {
        return job;
      }
    } else if (agenda.pace != Agenda::Pace::Running) {
      return Term::none();
    } else if (!agenda.resume()) {
      if (agenda.queue().empty()) {
        return Term::none();
      }
      if (engine_.database().user().has_clauses(select_)) {
        return engine_.atom("select");
      }
      take_from_queue({});
    }
  }
  return engine_.atom("pause");
}

Term Chainer::perform(Task& task) {
  using Kind = Task::Kind;
  const Id<Trigger> trigger = network.triggers.find(task.trigger);
  const Id<Fact> fact = network.facts.find(task.fact);
  if (task.kind == Kind::Conclude) {
    busy_with_ = task.origin;
    return conclude(task.trigger, *task.origin, task.rest.restore(engine_.heap()));
  }
  if (task.kind == Kind::Announce && fact) {
    announce(fact);
  }
  if (!trigger) {
    return Term::none();
  }
  busy_with_ = network.triggers[trigger].step->origin;
  switch (task.kind) {
    case Kind::Activate:
      return activate(trigger, network.triggers[trigger].bindings.restore(engine_.heap()));
    case Kind::Join:
    case Kind::Refute:
      return fact ? match(trigger, fact) : Term::none();
    case Kind::Prove:
      return prove(trigger);
    case Kind::Check:
      return check_absence(trigger, instance_of(trigger));
    case Kind::Open:
      return open(trigger, instance_of(trigger));
    default:
      truth.remove(trigger);
  }
  return Term::none();
}

/// Absences go first, so that no rule fires on a default that the fact has just overturned.
void Chainer::announce(Id<Fact> id) {
  const Fact& fact = network.facts[id];
  found_.clear();
  for (Id<Entry> entry = fact.entries; entry; entry = network.entries[entry].next_of_fact) {
    const Id<Bucket> bucket = network.entries[entry].bucket;
    network.buckets[bucket].index->find_triggers(bucket, found_);
  }
  const auto urgency = [&](Id<Trigger> each) {
    const Trigger& trigger = network.triggers[each];
    return std::pair(trigger.step->kind == Step::Kind::Absent, ~trigger.born);
  };
  std::sort(found_.begin(), found_.end(),
            [&](Id<Trigger> a, Id<Trigger> b) { return urgency(a) < urgency(b); });
  for (const Id<Trigger> trigger : found_) {
    if (network.triggers[trigger].born < fact.born) {
      push(urgency(trigger).first ? Task::Kind::Refute : Task::Kind::Join, trigger, id);
    }
  }
}

bool Chainer::take_from_queue(Handle<Fact> chosen) {
  std::optional<Handle<Fact>> next = chosen;
  if (chosen.bits == 0 || !agenda.dequeue(chosen)) {
    do {
      next = agenda.dequeue();
    } while (next && !network.facts.find(*next));
  }
  if (next) {
    agenda.push({Task::Kind::Announce, {}, *next});
  }
  return next.has_value();
}

void Chainer::note_freed(Id<Trigger> trigger) {
  const bool is_cut = network.triggers[trigger].step->kind == Step::Kind::Cut;
  push(is_cut ? Task::Kind::Open : Task::Kind::Check, trigger);
}

void Chainer::note_leaving(Id<Fact> id) {
  const Fact& fact = network.facts[id];
  if (fact.relation == &facts.actions()) {
    add_errand("undo", {facts.parts_of(id).head.arg(0)});
  } else if (is_traced && fact.is_chained) {
    add_errand("removed", {facts.term_of(id)});
  }
  if (const Rule* rule = rule_of(id)) {
    if (rule->starts.front()->kind == Step::Kind::Demand) {
      std::erase_if(facts.relation(rule->concluded.front()).backward_rules,
                    [&](const Relation::BackwardRule& each) { return each.fact == id; });
    }
    rules_.erase(id.place);
  }
}

void Chainer::reset() {
  std::vector<Handle<Fact>> added;
  for (const Id<Fact> id : facts.all()) {
    if (!network.facts[id].is_given) {
      added.push_back(network.facts.handle(id));
    }
  }
  for (const Handle<Fact> handle : added) {
    if (const Id<Fact> id = network.facts.find(handle)) {
      truth.remove(id);
    }
  }
  agenda.clear();
}

const Origin& Chainer::origin(prolog::Module& module, prolog::SourceLine line) {
  return *origins_.insert({&module, line.file, line.line}).first;
}

const Rule* Chainer::rule_of(Id<Fact> fact) const {
  const auto found = rules_.find(fact.place);
  return found != rules_.end() ? found->second.get() : nullptr;
}

void Chainer::add_errand(std::string_view name, std::initializer_list<Term> args) {
  agenda.errands.emplace_back(engine_.compound(name, args), engine_.heap());
}

void Chainer::warn(const Origin& origin, const std::string& message) {
  if (origin.line != 0) {
    engine_.loader().warn({origin.file, origin.line}, message);
  } else {
    engine_.streams().report("warning: " + message);
  }
}

void Chainer::push(Task::Kind kind, Id<Trigger> trigger, Id<Fact> fact) {
  agenda.push(
      {kind, network.triggers.handle(trigger), fact ? network.facts.handle(fact) : Handle<Fact>{}});
}

Term Chainer::job(Atom name, Handle<Trigger> trigger, const Origin& origin, Term goal,
                  Term argument) {
  prolog::Heap& heap = engine_.heap();
  return heap.compound(
      name, {Term::count(trigger.bits), heap.compound(":"_atom, {origin.module->name(), goal}),
             origin.place(heap), argument});
}

}  // namespace culprit::pfc
