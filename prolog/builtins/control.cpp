/// Calls, cuts, exceptions and cleanup. `library/system.pl` builds the public forms on these.
#include "base/watchdog.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"
#include "prolog/database/database.hpp"
#include "prolog/term/number.hpp"

namespace culprit::prolog {
namespace {

using Kind = Builtin::Kind;

bool throw_ball(Engine& engine, Args args) {
  if (args[0].is_variable()) {
    instantiation_error();
  }
  engine.machine().raise(StoredTerm(args[0], engine.heap(), Attributes::Keep));
  return false;
}

/// `'$catch_point'(Caught, Exited)` succeeds at once, and again with `Caught = [Ball]` if a ball
/// is thrown while `Exited` is unbound.
bool catch_point(Engine& engine, Args args) {
  const Retry receive = [](Engine& e, Args saved) {
    const std::optional<StoredTerm> ball = e.machine().take_ball();
    return ball && e.unify(saved[0], e.heap().cons(ball->restore(e.heap()), "[]"_atom));
  };
  engine.machine().push_retry(receive, {args[0], args[1]}, Choice::Kind::Catch);
  return true;
}

bool catch_exit(Engine& engine, Args args) {
  return engine.machine().pop_if_newest(Choice::Kind::Catch, args[0]) ||
         engine.unify(args[0], "true"_atom);
}

/// `'$cleanup_point'(Goal, Failed)` succeeds at once, and again with `Failed = true`. If it is
/// cut in between, `Goal` runs.
bool cleanup_point(Engine& engine, Args args) {
  const Retry on_failure = [](Engine& e, Args saved) { return e.unify(saved[1], "true"_atom); };
  engine.machine().push_retry(on_failure, {args[0], args[1]}, Choice::Kind::Cleanup);
  return true;
}

/// `args` are the next value, the last or an atom for none, and the variable.
bool count_up(Engine& engine, Args args) {
  const Term value = args[0];
  const Term last = args[1];
  if (value.is_small() && last.is_small()) {
    if (value.small() < last.small()) {
      engine.machine().push_retry(count_up, {Term::integer(value.small() + 1), last, args[2]});
    }
  } else if (last.is_atom() || standard_order(number_of(value), number_of(last)) < 0) {
    const Number next = value.is_small() ? Number(value.small() + 1)
                                         : narrowed(mpz_class(as_big(number_of(value)) + 1));
    engine.machine().push_retry(count_up, {term_of(next, engine.heap()), last, args[2]});
  }
  return engine.unify(args[2], value);
}

bool between(Engine& engine, Args args) {
  const bool is_endless = args[1].is_atom() && (engine.name(args[1].atom()) == "inf" ||
                                                engine.name(args[1].atom()) == "infinite");
  for (const Term bound : {args[0], is_endless ? args[0] : args[1]}) {
    if (!bound.is_integer()) {
      expected("integer", bound);
    }
  }
  const auto in_order = [](Term low, Term high) {
    return high.is_atom() || standard_order(number_of(low), number_of(high)) <= 0;
  };
  if (args[2].is_variable()) {
    return in_order(args[0], args[1]) && count_up(engine, args);
  }
  if (!args[2].is_integer()) {
    type_error("integer", args[2]);
  }
  return in_order(args[0], args[2]) && in_order(args[2], args[1]);
}

}  // namespace

void define_control(Engine& engine) {
  constexpr std::uint32_t longest_call = 12;
  for (std::uint32_t arity = 1; arity <= longest_call; ++arity) {
    engine.database().system().predicate({"call"_atom, arity}).define_as_call();
  }
  for (const char* name : {"true", "!", "otherwise"}) {
    engine.define(
        name, 0, [](Engine&, Args) { return true; }, Kind::Test);
  }
  for (const char* name : {"fail", "false"}) {
    engine.define(
        name, 0, [](Engine&, Args) { return false; }, Kind::Test);
  }
  engine.define("halt", 1, [](Engine&, Args args) -> bool {
    throw Halted(static_cast<int>(integer_argument(args[0])));
  });
  engine.define("abort", 0, [](Engine&, Args) -> bool { give_up(); });
  engine.define("throw", 1, throw_ball);
  engine.define("$catch_point", 2, catch_point);
  engine.define("$catch_exit", 1, catch_exit);
  engine.define("$cleanup_point", 2, cleanup_point);
  engine.define("$cleanup_exit", 2, [](Engine& e, Args args) {
    return e.unify(args[1],
                   boolean_term(e.machine().pop_if_newest(Choice::Kind::Cleanup, args[0])));
  });
  engine.define("$level", 1,
                [](Engine& e, Args args) { return e.unify(args[0], e.machine().level()); });
  engine.define("between", 3, between);
}

}  // namespace culprit::prolog
