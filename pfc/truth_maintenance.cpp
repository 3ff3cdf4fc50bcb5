#include "pfc/truth_maintenance.hpp"

#include <algorithm>

namespace culprit::pfc {

Id<Trigger> TruthMaintenance::add_trigger(Trigger trigger) {
  const Id<Trigger> id = network_.triggers.make(std::move(trigger));
  const Trigger& made = network_.triggers[id];
  if (made.parent) {
    network_.triggers[made.parent].children.push_back(network_.triggers, id);
  }
  if (made.used) {
    network_.facts[made.used].uses.push_back(network_.triggers, id);
  }
  return id;
}

void TruthMaintenance::add_support(Id<Trigger> trigger, Id<Fact> fact) {
  Fact& supported = network_.facts[fact];
  const bool is_first = supported.supports.empty() && !supported.is_premise();
  const Id<Support> id = network_.supports.make({trigger, fact});
  network_.triggers[trigger].conclusions.push_back(network_.supports, id);
  supported.supports.push_back(network_.supports, id);
  if (is_first && supported.uses.empty()) {
    supported.source = id;
    supported.rank = rank_through(id).value_or(0);
  }
}

void TruthMaintenance::remove(Id<Trigger> trigger) {
  drop(trigger);
  settle();
}

void TruthMaintenance::remove_children(Id<Trigger> trigger) {
  while (const Id<Trigger> child = network_.triggers[trigger].children.front()) {
    drop(child);
  }
  settle();
}

void TruthMaintenance::remove(Id<Fact> fact) {
  drop(fact);
  settle();
}

void TruthMaintenance::remove_user_support(Id<Fact> fact) {
  Fact& held = network_.facts[fact];
  held.is_from_user = false;
  if (held.supports.empty()) {
    drop(fact);
  } else {
    shaken_.push_back(network_.facts.handle(fact));
  }
  settle();
}

void TruthMaintenance::stop_waiting(Id<Trigger> id) {
  Trigger& trigger = network_.triggers[id];
  if (trigger.bucket) {
    network_.buckets[trigger.bucket].index->remove(id);
  } else if (trigger.born != 0) {
    const auto group = trigger.step->alike.find(trigger.bindings);
    const bool was_first = group->second.front() == id;
    group->second.erase(network_.triggers, id);
    if (group->second.empty()) {
      trigger.step->alike.erase(group);
    } else if (was_first && trigger.step->kind == Step::Kind::Cut) {
      listener_.note_freed(group->second.front());
    }
  }
}

void TruthMaintenance::drop(Id<Trigger> root) {
  Pool<Trigger>& triggers = network_.triggers;
  if (const Id<Trigger> parent = triggers[root].parent) {
    triggers[parent].children.erase(triggers, root);
    if (triggers[root].step == nullptr) {
      triggers[parent].state = Trigger::State::Closed;
      listener_.note_freed(parent);
    }
  }
  for (walk_.assign(1, root); !walk_.empty();) {
    const Id<Trigger> id = walk_.back();
    walk_.pop_back();
    Trigger& trigger = triggers[id];
    for (const Id<Trigger> child : trigger.children.in(triggers)) {
      walk_.push_back(child);
    }
    while (!trigger.conclusions.empty()) {
      drop(trigger.conclusions.front());
    }
    if (trigger.used) {
      Fact& used = network_.facts[trigger.used];
      used.uses.erase(triggers, id);
      if (used.relation == &facts_.proofs() && used.uses.empty()) {
        shaken_.push_back(network_.facts.handle(trigger.used));
      }
    }
    stop_waiting(id);
    triggers.free(id);
  }
}

void TruthMaintenance::drop(Id<Support> id) {
  const Support& support = network_.supports[id];
  Fact& fact = network_.facts[support.fact];
  network_.triggers[support.trigger].conclusions.erase(network_.supports, id);
  fact.supports.erase(network_.supports, id);
  if (fact.source == id || !fact.source) {
    fact.source = {};
    shaken_.push_back(network_.facts.handle(support.fact));
  }
  network_.supports.free(id);
}

void TruthMaintenance::drop(Id<Fact> id) {
  Fact& fact = network_.facts[id];
  while (!fact.supports.empty()) {
    drop(fact.supports.front());
  }
  const auto earlier = static_cast<std::ptrdiff_t>(shaken_.size());
  while (!fact.uses.empty()) {
    drop(fact.uses.front());
  }
  std::reverse(shaken_.begin() + earlier, shaken_.end());  // The oldest consequence goes first.
  listener_.note_leaving(id);
  facts_.erase(id);
}

void TruthMaintenance::settle() {
  std::vector<Handle<Fact>> unsure;
  while (!shaken_.empty()) {
    const Handle<Fact> handle = shaken_.back();
    shaken_.pop_back();
    if (const Id<Fact> id = network_.facts.find(handle)) {
      const Fact& fact = network_.facts[id];
      const bool needs_support = mode != Mode::None && !fact.is_premise();
      if (fact.relation == &facts_.proofs() ? fact.uses.empty()
                                            : needs_support && fact.supports.empty()) {
        drop(id);
      } else if (needs_support && mode == Mode::Cycles && !fact.source) {
        unsure.push_back(handle);
      }
    }
    if (shaken_.empty() && !unsure.empty()) {
      std::vector<Id<Fact>> sourceless;
      for (const Handle<Fact> each : std::exchange(unsure, {})) {
        if (const Id<Fact> id = network_.facts.find(each)) {
          sourceless.push_back(id);
        }
      }
      for (const Id<Fact> id : find_unfounded(std::move(sourceless))) {
        drop(id);
      }
    }
  }
}

}  // namespace culprit::pfc
