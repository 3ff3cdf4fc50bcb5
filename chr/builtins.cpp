/// The built-ins through which compiled rules reach the store. Only the compiler's own clauses
/// call them, so they trust their arguments.
#include "chr/chr.hpp"
#include "chr/history.hpp"
#include "chr/join_plan.hpp"

namespace culprit::chr {

using prolog::Args;

Term Chr::constraints_like(Term pattern) {
  std::vector<Term> found;
  for (const Symbol& symbol : program_.symbols) {
    if (pattern.is_variable() || pattern.is(symbol.functor)) {
      store_.all(symbol.number).for_each_alive([&](Suspension suspension) {
        found.push_back(engine_.heap().compound(symbol.functor.name, suspension.args()));
      });
    }
  }
  return engine_.heap().list(found);
}

void Chr::define_builtins() {
  // A "test" here may change the store, but binds no variable of the program.
  constexpr auto test = prolog::Builtin::Kind::Test;
  constexpr auto in_line = prolog::Builtin::Kind::Inline;
  engine_.define(
      "$chr_insert", 1,
      [this](Engine&, Args args) {
        store_.insert(Suspension(args[0]));
        return true;
      },
      test);
  engine_.define(
      "$chr_remove", 1,
      [this](Engine&, Args args) {
        store_.remove(Suspension(args[0]));
        return true;
      },
      test);
  engine_.define(
      "$chr_first_firing", 3,
      [](Engine& engine, Args args) {
        return is_first_firing(args[0], Suspension(args[1]), args[2] == "true"_atom, engine);
      },
      test);

  // `'$chr_candidates'(List, Symbol)` and `'$chr_candidates'(List, Symbol, Index, Key...)`
  engine_.define(
      "$chr_candidates", 2,
      [this](Engine& engine, Args args) {
        return engine.unify(args[0], store_.all(args[1].index()).list());
      },
      test);
  for (std::uint32_t length = 1; length <= longest_key; ++length) {
    engine_.define(
        "$chr_candidates", 3 + length,
        [this, length](Engine& engine, Args args) {
          return engine.unify(
              args[0], store_.candidates(args[1].index(), args[2].index(), {args + 3, length}));
        },
        test);
  }

  // These stand inside the guard's choice point. The mark is that, and the lock from before.
  engine_.define(
      "$chr_guard_begin", 1,
      [this](Engine& engine, Args args) {
        const Term level = engine.machine().level();
        const Term mark = Term::count(level.bits() << 1 | (guard_lock_.is_none() ? 0 : 1));
        engine.trail().assign_root(guard_lock_, "true"_atom);
        return engine.unify(args[0], mark);
      },
      in_line);
  engine_.define(
      "$chr_guard_end", 1,
      [this](Engine& engine, Args args) {
        if ((args[0].index() & 1) == 0) {
          engine.trail().assign_root(guard_lock_, Term::none());
        }
        return !engine.machine().has_bound_older(Term::from_bits(args[0].index() >> 1));
      },
      in_line);

  engine_.define("$chr_constraints", 2, [this](Engine& engine, Args args) {
    return engine.unify(args[1], constraints_like(args[0]));
  });
}

}  // namespace culprit::chr
