#include "chr/compiler.hpp"

#include <fmt/core.h>

#include "chr/join_plan.hpp"
#include "chr/matching.hpp"
#include "prolog/database/database.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::chr {
namespace {

using Terms = std::vector<Term>;

Terms operator+(Terms front, const Terms& back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

/// Builds goals, and adds clauses to one module.
class ClauseWriter {
 public:
  ClauseWriter(Engine& prolog, prolog::Module& module, std::vector<prolog::Predicate*>& defined)
      : engine(prolog), heap(prolog.heap()), module_(module), defined_(defined) {}

  Term all(const Terms& goals) {
    Term conjunction = goals.empty() ? "true"_atom : goals.back();
    for (std::size_t place = goals.size(); place-- > 1;) {
      conjunction = heap.compound(","_atom, {goals[place - 1], conjunction});
    }
    return conjunction;
  }
  Term choose(const Terms& tests, Term then, Term otherwise) {
    return tests.empty()
               ? then
               : heap.compound(";"_atom, {heap.compound("->"_atom, {all(tests), then}), otherwise});
  }
  Term match(Term term, Term shape) { return heap.compound("$match"_atom, {term, shape}); }
  Terms variables(std::size_t count) {
    Terms made(count);
    std::generate(made.begin(), made.end(), [&] { return heap.variable(); });
    return made;
  }

  /// The shape of a live suspension.
  Term shape(const Symbol& symbol, Term id, const Terms& args) {
    return heap.compound(symbol.stored_name,
                         Terms{id} + args + variables(Suspension::extra_fields - 1));
  }
  Term is_alive(const Symbol& symbol, Term suspension) {
    return match(suspension, shape(symbol, heap.variable(), variables(symbol.functor.arity)));
  }
  /// Binds `suspension` to a new one in the store.
  Term store(const Symbol& symbol, const Terms& args, Term suspension) {
    const Terms fields =
        Terms{unstored} + args + Terms{Term::count(symbol.number), "[]"_atom, Term::count(0)};
    return all({heap.compound("="_atom, {suspension, heap.compound(symbol.stored_name, fields)}),
                engine.compound("$chr_insert", {suspension})});
  }
  Term if_unstored(Term suspension, Term then, Term otherwise) {
    return choose({heap.compound("atomic"_atom, {suspension})}, then, otherwise);
  }

  void add(Term head, Term body) {
    prolog::Database& database = engine.database();
    const auto clause = database.examine(heap.compound(":-"_atom, {head, body}), module_, heap);
    database.add(clause, prolog::End::Back, {}, heap);
    defined_.push_back(&clause.predicate);
  }

  /// Stands for the suspension and the id of an active constraint until it is stored. That is put
  /// off until a body runs while it lives, and for most constraints never comes.
  static constexpr Term unstored = Term::count(0);
  Engine& engine;
  prolog::Heap& heap;

 private:
  prolog::Module& module_;
  std::vector<prolog::Predicate*>& defined_;
};

/// The predicate at which an active constraint tries an occurrence, or the loop for a partner.
Atom step_name(const Symbol& symbol, std::size_t occurrence, std::size_t level, Engine& engine) {
  return engine.atom(fmt::format("{} {}.{}", engine.name(symbol.stored_name), occurrence, level));
}

/// Level 0 is the active constraint, and each further level is a partner. Every predicate takes
/// the active constraint's arguments, suspension and id first, so these stay in their registers.
class OccurrenceCompiler {
 public:
  OccurrenceCompiler(const Occurrence& occurrence, std::size_t number, ClauseWriter& out)
      : rule_(*occurrence.rule), number_(number), out_(out), heap_(out.heap), matcher_(heap_) {
    add_level({occurrence.head, std::nullopt});
    for (const JoinStep& step : plan_join(occurrence)) {
      add_level(step);
    }
  }

  void compile() {
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      const Level& level = levels_[depth];
      const Term on_mismatch = resume(depth, active());
      const Term on_match =
          depth + 1 < levels_.size() ? look_for_partner(depth + 1) : try_guard(on_mismatch);
      Term body = out_.choose(level.tests, on_match, on_mismatch);
      if (depth > 0) {
        body = out_.choose({out_.match(level.list, heap_.cons(level.suspension, level.rest))}, body,
                           resume(depth - 1, active()));
      }
      out_.add(call_of(depth, active(), level.list), body);
    }
  }

 private:
  struct Level {
    JoinStep step;
    const Symbol* symbol;
    Terms args;
    Terms tests;
    Terms carried;  ///< What deeper levels need of this one.
    Term suspension;
    Term id;
    Term list;  ///< The candidates for this partner,
    Term rest;  ///< and those after the one being tried.
  };

  void add_level(const JoinStep& step) {
    const Terms names = out_.variables(4);
    Level level{step, rule_.symbols[step.head], {}, {}, {}, names[0], names[1], names[2], names[3]};
    const auto known_before = static_cast<std::ptrdiff_t>(matcher_.known().size());
    level.args = matcher_.match_arguments(rule_.heads[step.head].pattern, level.tests);
    level.carried.assign(matcher_.known().begin() + known_before, matcher_.known().end());
    if (levels_.empty()) {
      std::erase_if(level.carried, [&](Term v) {
        return std::count(level.args.begin(), level.args.end(), v) > 0;
      });
    } else {
      level.tests.insert(
          level.tests.begin(),
          out_.match(level.suspension, out_.shape(*level.symbol, level.id, level.args)));
      level.carried = Terms{level.rest, level.suspension, level.id} + level.carried;
    }
    for (const Level& outer : levels_) {
      if (outer.symbol == level.symbol) {
        level.tests.push_back(heap_.compound("\\=="_atom, {level.id, outer.id}));
      }
    }
    levels_.push_back(std::move(level));
  }

  [[nodiscard]] Terms active() const { return {levels_[0].suspension, levels_[0].id}; }
  [[nodiscard]] bool is_removed(std::size_t depth) const {
    return rule_.heads[levels_[depth].step.head].is_removed;
  }

  Term call_of(std::size_t depth, const Terms& active, Term list) {
    Terms args = levels_[0].args + active;
    for (std::size_t outer = 0; outer < depth; ++outer) {
      args = args + levels_[outer].carried;
    }
    return heap_.compound(step_name(*levels_[0].symbol, number_, depth, out_.engine),
                          depth == 0 ? args : args + Terms{list});
  }

  /// Goes on with the next candidate at that level, or at level 0 with the next occurrence.
  Term resume(std::size_t depth, const Terms& active) {
    if (depth > 0) {
      return call_of(depth, active, levels_[depth].rest);
    }
    return heap_.compound(step_name(*levels_[0].symbol, number_ + 1, 0, out_.engine),
                          levels_[0].args + active);
  }

  Term look_for_partner(std::size_t depth) {
    const Level& level = levels_[depth];
    Terms args{level.list, Term::count(level.symbol->number)};
    if (level.step.index) {
      args.push_back(Term::count(*level.step.index));
      for (const std::uint32_t place : level.symbol->indexes[*level.step.index]) {
        args.push_back(rule_.heads[level.step.head].pattern.arg(place));
      }
    }
    return out_.all({heap_.compound(out_.engine.atom("$chr_candidates"), args),
                     call_of(depth, active(), level.list)});
  }

  Term try_guard(Term on_failure) {
    if (rule_.guard == "true"_atom) {
      return fire(true);
    }
    if (is_plain_test(rule_.guard, matcher_.known(), out_.engine)) {
      return out_.choose({rule_.guard}, fire(true), on_failure);
    }
    const Term mark = heap_.variable();
    const Terms locked{out_.engine.compound("$chr_guard_begin", {mark}), rule_.guard,
                       out_.engine.compound("$chr_guard_end", {mark})};
    return out_.choose(locked, fire(false), on_failure);
  }

  Term fire(bool has_plain_guard) {
    const Level& first = levels_[0];
    Terms removals;
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      if (is_removed(depth)) {
        const Term remove = out_.engine.compound("$chr_remove", {levels_[depth].suspension});
        removals.push_back(depth == 0 ? out_.if_unstored(first.suspension, "true"_atom, remove)
                                      : remove);
      }
    }
    if (is_removed(0)) {
      return out_.all(removals + Terms{rule_.body});
    }

    const Terms stored = out_.variables(2);
    const Term store =
        out_.if_unstored(first.suspension, out_.store(*first.symbol, first.args, stored[0]),
                         heap_.compound("="_atom, {stored[0], first.suspension}));
    const Term read_id = out_.match(
        stored[0], out_.shape(*first.symbol, stored[1], out_.variables(first.args.size())));
    Term run = out_.all(removals + Terms{rule_.body, after_body(stored)});
    if (rule_.is_propagation()) {
      run = out_.choose({is_first_firing(stored[0], has_plain_guard)}, run,
                        resume(levels_.size() - 1, stored));
    }
    return out_.all({store, out_.choose({read_id}, run, "true"_atom)});
  }

  Term is_first_firing(Term active, bool has_plain_guard) {
    Terms firing(1 + levels_.size(), Term::count(rule_.number));
    for (const Level& level : levels_) {
      firing[1 + level.step.head] = &level == levels_.data() ? active : level.suspension;
    }
    const bool is_predictable =
        has_plain_guard && std::none_of(rule_.heads.begin(), rule_.heads.end(),
                                        [](const Head& head) { return head.is_passive; });
    return out_.engine.compound("$chr_first_firing",
                                {out_.heap.compound("true"_atom, firing), active,
                                 is_predictable ? "true"_atom : "false"_atom});
  }

  /// Resumes at the outermost partner that is gone, or else at the innermost.
  Term after_body(const Terms& active) {
    Term next = resume(levels_.size() - 1, active);
    for (std::size_t depth = levels_.size() - 1; depth-- > 1;) {
      const Level& level = levels_[depth];
      next = is_removed(depth) ? resume(depth, active)
                               : out_.choose({out_.is_alive(*level.symbol, level.suspension)}, next,
                                             resume(depth, active));
    }
    return out_.choose({out_.is_alive(*levels_[0].symbol, active[0])}, next, "true"_atom);
  }

  const LinkedRule& rule_;
  std::size_t number_;
  ClauseWriter& out_;
  prolog::Heap& heap_;
  Matcher matcher_;
  std::vector<Level> levels_;
};

/// The ways into a symbol's occurrences, and what follows the last.
void compile_frame(const Symbol& symbol, std::size_t occurrence_count, ClauseWriter& out) {
  const Terms args = out.variables(symbol.functor.arity);
  const Terms active = out.variables(2);
  const auto occurrence = [&](std::size_t number, const Terms& state) {
    return out.heap.compound(step_name(symbol, number, 0, out.engine), args + state);
  };
  out.add(out.heap.compound(symbol.entry, args), occurrence(0, Terms(2, ClauseWriter::unstored)));
  out.add(out.heap.compound(symbol.waker, {active[0]}),
          out.choose({out.match(active[0], out.shape(symbol, active[1], args))},
                     occurrence(0, active), "true"_atom));
  out.add(occurrence(occurrence_count, active),
          out.if_unstored(active[0], out.store(symbol, args, out.heap.variable()), "true"_atom));
}

}  // namespace

std::vector<prolog::Predicate*> compile(Program& program, Engine& engine) {
  const prolog::Checkpoint checkpoint(engine);
  const std::deque<LinkedRule> rules = link_rules(program, engine);
  const auto occurrences = find_occurrences(rules, program.symbols.size());
  std::vector<prolog::Predicate*> defined;
  for (const Symbol& symbol : program.symbols) {
    ClauseWriter out(engine, *symbol.module, defined);
    const std::vector<Occurrence>& own = occurrences[symbol.number];
    compile_frame(symbol, own.size(), out);
    for (std::size_t number = 0; number < own.size(); ++number) {
      OccurrenceCompiler(own[number], number, out).compile();
    }
  }
  return defined;
}

}  // namespace culprit::chr
