/// How `library/abduction_ground.pl` reaches the tables.
#include "abduction/ground/tables.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/term/number.hpp"

namespace culprit::abduction {

using prolog::Args;

namespace {

Term literal_term(Condition condition) {
  return condition == Sum::always || condition == Sum::never
             ? prolog::boolean_term(condition == Sum::always)
             : Term::integer(condition);
}

}  // namespace

void Tables::define_builtins(Theory& theory) {
  const auto define = [&](std::string_view name, std::uint32_t arity, auto step) {
    return &theory.engine().define(
        name, arity,
        [&theory, step](Engine& engine, Args args) {
          return theory.tables != nullptr && step(*theory.tables, engine, args);
        },
        prolog::Builtin::Kind::Inline);
  };
  // The first argument of each of these is its result, which must be a new variable.
  const auto define_function = [&](std::string_view name, std::uint32_t arity, auto function) {
    return &theory.engine().define(
        name, arity,
        [&theory, function](Engine& engine, Args args) {
          return theory.tables != nullptr &&
                 !engine.machine().give(function(*theory.tables, args)).is_none();
        },
        prolog::Builtin::Kind::Function);
  };
  define_function("$ground_table", 2, [](Tables& t, Args args) { return t.look_up(args[1]); });
  define_function("$ground_end", 1, [](Tables& t, Args) { return t.end_evaluation(); });
  define_function("$ground_stale", 1, [](Tables& t, Args) { return t.begin_stale(); });
  define_function("$ground_reached", 2, [](Tables& t, Args args) { return t.matches(args[1]); });
  // Code that is made while the theory runs is interpreted, so this one can also be called.
  const auto assume = [](Tables& t, Args args) { return Term::integer(t.reach(args[1])); };
  define("$ground_assume", 2,
         [assume](Tables& t, Engine& e, Args args) { return e.unify(args[0], assume(t, args)); })
      ->builtin()
      ->as_function = define_function("$ground_assumed", 2, assume)->builtin();
  define("$ground_rule", 2, [](Tables& t, Engine&, Args args) {
    t.add_rule(args[0], args[1]);
    return true;
  });
  define("$ground_answer", 4, [](Tables& t, Engine&, Args args) { return t.read_answer(args); });
  define("$ground_define", 2, [](Tables& t, Engine& e, Args args) {
    return e.unify(args[1], Term::integer(t.define(args[0])));
  });
  define("$ground_effect", 1, [](Tables& t, Engine&, Args args) {
    t.note_effect(args[0]);
    return true;
  });
  define("$ground_label", 2, [](Tables& t, Engine&, Args args) {
    t.label(static_cast<AtomId>(args[0].small()), args[1]);
    return true;
  });
  define("$ground_sum", 2, [](Tables& t, Engine& e, Args args) {
    return e.unify(args[1], Term::count(t.add_sum(args[0])));
  });
  define("$ground_at_least", 3, [](Tables& t, Engine& e, Args args) {
    return e.unify(args[2], literal_term(t.sums_[args[0].index()].at_least(args[1].small())));
  });
  define("$ground_floats_reach", 4, [](Tables& t, Engine& e, Args args) {
    const double bound = prolog::as_float(prolog::number_of(args[2]));
    const double least = args[1] == ">"_atom ? std::nextafter(bound, HUGE_VAL) : bound;
    return e.unify(args[3], literal_term(t.float_sum_at_least(args[0], least)));
  });
  define("$ground_counted", 2, [](Tables& t, Engine&, Args args) {
    t.note_counted(args[0].index(), args[1]);
    return true;
  });
  define("$ground_repeated", 1,
         [](Tables& t, Engine& e, Args args) { return e.unify(args[0], t.repeated_answers()); });
  define("$ground_test", 2, [](Tables& t, Engine& e, Args args) {
    return e.unify(args[1], Term::integer(t.as_test(t.define(args[0]))));
  });
  define("$ground_single", 1, [](Tables& t, Engine&, Args args) {
    return t.has_single_proof(static_cast<AtomId>(args[0].small()));
  });
  define("$ground_call", 2,
         [](Tables& t, Engine& e, Args args) { return e.unify(args[1], t.call_hash(args[0])); });
  define("$ground_know", 1, [](Tables& t, Engine&, Args args) {
    t.know(args[0]);
    return true;
  });
  define("$ground_require", 2, [](Tables& t, Engine& e, Args args) {
    t.program_.answers.emplace_back(StoredTerm(args[0], e.heap()),
                                    static_cast<AtomId>(args[1].small()));
    return true;
  });
  define("$ground_forbid", 1, [](Tables& t, Engine&, Args args) {
    t.program_.forbidden.push_back(static_cast<AtomId>(args[0].small()));
    return true;
  });
}

}  // namespace culprit::abduction
