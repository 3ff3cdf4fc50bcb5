#include "pfc/builtins.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/loader/loader.hpp"

namespace culprit::pfc {
namespace {

using prolog::Args;

const Origin& origin_argument(Chainer& chainer, Term term, Engine& engine) {
  const Term place = term.arg(1);
  return chainer.origin(engine.database().module(term.arg(0).atom()),
                        {place.arg(0).atom(), static_cast<std::uint32_t>(place.arg(1).index())});
}

/// `Name(Old, New)`, with the settings numbered from 0.
template <typename Setting>
void define_setting(std::string_view name, Setting& setting, Engine& engine) {
  engine.define(name, 2, [&setting](Engine& e, Args args) {
    const bool fits = e.unify(args[0], Term::count(static_cast<std::size_t>(setting)));
    setting = fits ? static_cast<Setting>(prolog::count_argument(args[1].deref())) : setting;
    return fits;
  });
}

void define_agenda(Chainer& chainer, Engine& engine) {
  Agenda& agenda = chainer.agenda;
  engine.define(
      "$pfc_height", 1,
      [&](Engine& e, Args args) { return e.unify(args[0], Term::count(agenda.height())); },
      prolog::Builtin::Kind::Inline);
  engine.define("$pfc_work", 2, [&](Engine& e, Args args) {
    const Term job = chainer.work(args[0].index());
    return !job.is_none() && e.unify(args[1], job);
  });
  engine.define("$pfc_put_off", 1, [&](Engine&, Args args) {
    agenda.put_off(args[0].index());
    return true;
  });
  engine.define("$pfc_resume", 0, [&](Engine&, Args) { return agenda.resume(); });
  engine.define("$pfc_take", 1, [&](Engine&, Args args) {
    return chainer.take_from_queue({args[0].is_small() ? args[0].index() : 0});
  });
  define_setting("$pfc_search", agenda.search, engine);
  define_setting("$pfc_pace", agenda.pace, engine);
  define_setting("$pfc_mode", chainer.truth.mode, engine);
  define_setting("$pfc_traced", chainer.is_traced, engine);
}

/// What jobs report. The trigger or the fact may have gone while the goal ran.
void define_results(Chainer& chainer, Engine& engine) {
  Network& network = chainer.network;
  // The fact is a handle, `none`, or `proof(Goal)`.
  const auto used_by = [&](Term used) {
    return used.is_compound() ? chainer.proof_of(used.arg(0)) : find_in(network.facts, used);
  };
  engine.define("$pfc_extend", 3, [&, used_by](Engine&, Args args) {
    if (const Id<Trigger> trigger = find_in(network.triggers, args[0])) {
      if (const Id<Fact> used = used_by(args[1]); used || args[1].is_atom()) {
        chainer.extend(trigger, used, args[2]);
      }
    }
    return true;
  });
  engine.define("$pfc_refute", 2, [&, used_by](Engine&, Args args) {
    if (const Id<Trigger> trigger = find_in(network.triggers, args[0])) {
      if (const Id<Fact> used = used_by(args[1])) {
        chainer.refute(trigger, used);
      }
    }
    return true;
  });
  engine.define("$pfc_conclude", 3, [&](Engine& e, Args args) {
    const Origin& origin = origin_argument(chainer, args[1], e);
    chainer.agenda.push(
        {Task::Kind::Conclude, {args[0].index()}, {}, &origin, {args[2], e.heap()}});
    return true;
  });
  engine.define("$pfc_did", 2, [&](Engine&, Args args) {
    const Id<Trigger> trigger = find_in(network.triggers, args[0]);
    if (trigger) {
      chainer.add_action(trigger, args[1]);
    }
    return trigger || chainer.truth.mode == TruthMaintenance::Mode::None;
  });
}

void define_changes(Chainer& chainer, Engine& engine) {
  // These two fail if the fact already had the user's support.
  engine.define("$pfc_add", 1, [&](Engine& e, Args args) {
    return chainer.add(args[0], chainer.origin(e.database().user(), e.loader().position()), false);
  });
  engine.define("$pfc_add", 2, [&](Engine& e, Args args) {
    return chainer.add(args[0], origin_argument(chainer, args[1], e), true);
  });
  // Takes a handle or a variant. Fails unless that has the user's support.
  engine.define("$pfc_withdraw", 1, [&](Engine&, Args args) {
    const Id<Fact> fact = args[0].is_callable() ? chainer.facts.find({args[0], "true"_atom})
                                                : find_in(chainer.network.facts, args[0]);
    if (!fact || !chainer.network.facts[fact].is_from_user) {
      return false;
    }
    chainer.truth.remove_user_support(fact);
    return true;
  });
  engine.define("$pfc_remove", 1, [&](Engine&, Args args) {
    if (const Id<Fact> fact = find_in(chainer.network.facts, args[0])) {
      chainer.truth.remove(fact);
    }
    return true;
  });
  engine.define("$pfc_ask", 1, [&](Engine&, Args args) {
    chainer.ask(args[0]);
    return true;
  });
  engine.define("$pfc_answered", 0, [&](Engine&, Args) {
    chainer.note_answered();
    return true;
  });
  engine.define("$pfc_reset", 0, [&](Engine&, Args) {
    chainer.reset();
    return true;
  });
}

}  // namespace

void define_chaining_builtins(Chainer& chainer, Engine& engine) {
  define_agenda(chainer, engine);
  define_results(chainer, engine);
  define_changes(chainer, engine);
}

}  // namespace culprit::pfc
