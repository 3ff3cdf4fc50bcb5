#include "prolog/compiler/compiler.hpp"

#include <algorithm>

#include "prolog/compiler/inline_goal.hpp"

namespace culprit::prolog {
namespace {

using Kind = Goal::Kind;

bool has_calls(const Sequence& goals) {
  return std::any_of(goals.begin(), goals.end(), [](const Goal& goal) { return goal.is_call; });
}

void mark_calls(Sequence& goals, const InlineGoals& inlines) {
  for (Goal& goal : goals) {
    goal.is_call = goal.kind == Kind::Simple && (goal.module || !inlines.is_inline(goal.term));
    for (Sequence* part : {&goal.condition, &goal.then, &goal.otherwise}) {
      mark_calls(*part, inlines);
      goal.is_call = goal.is_call || has_calls(*part);
    }
  }
}

/// Compiles the control of a clause: calls, cuts and branches.
class ClauseCompiler {
 public:
  ClauseCompiler(GoalTree& tree, Module& module, Database& database, Assembler& out,
                 TermCode& terms)
      : tree_(tree), module_(module), database_(database), out_(out), terms_(terms) {}

  void compile() {
    terms_.get_head(tree_.head);
    compile_sequence(tree_.body, {.is_last = true});
  }

 private:
  /// Where a goal stands.
  struct Position {
    bool is_last = false;         ///< The clause ends after it.
    Label* on_failure = nullptr;  ///< Set inside a condition that is made of tests.
  };

  void compile_sequence(Sequence& goals, Position position) {
    for (Goal& goal : goals) {
      const bool is_last = position.is_last && &goal == &goals.back();
      const VariableSet live = goal.uses | goal.live_after;
      out_.set_live(&live);
      compile_goal(goal, live, {is_last, position.on_failure});
      out_.set_live(nullptr);
      if (is_last && (goal.is_call || goal.is_branching())) {
        return;
      }
    }
    if (position.is_last) {
      out_.leave_frame();
      out_.emit(Op::Proceed);
    }
  }

  void compile_goal(Goal& goal, const VariableSet& live, Position position) {
    if (goal.kind == Kind::Simple && goal.is_call) {
      compile_call(goal, position.is_last);
      return;
    }
    if (goal.kind != Kind::Template && !goal.term.is("="_atom, 2)) {
      out_.wake(live);
    }
    if (position.on_failure != nullptr && goal.term.is("="_atom, 2) &&
        !inlines_.is_test(goal.term, known_variables())) {
      const Register left = terms_.put(goal.term.arg(0));
      out_.test_unification(left, terms_.put(goal.term.arg(1)), live, *position.on_failure);
    } else if (goal.kind == Kind::Simple) {
      inlines_.compile(goal, position.on_failure, out_, terms_);
    } else if (goal.kind == Kind::Template) {
      out_.emit(Op::GetTemplate).stored = out_.keep(std::move(goal.stored));
      terms_.get_arguments(goal.term);
      out_.state().may_have_woken = true;
    } else if (goal.kind == Kind::Cut) {
      compile_cut(goal.term.deref());
    } else {
      compile_branches(goal, position);
    }
  }

  void compile_call(const Goal& goal, bool is_last) {
    // Variables that the call itself introduces exist only once its arguments are built, and by
    // then the registers of the others may be gone. So there are two rounds of saving.
    if (!is_last) {
      out_.save(goal.live_after);
    }
    out_.set_live(&goal.uses);
    terms_.put_arguments(goal);
    const Functor functor = goal.term.functor();
    Predicate& callee = goal.module ? database_.module(*goal.module).predicate(functor)
                                    : database_.link(module_, functor);
    if (is_last) {
      out_.leave_frame();
      out_.emit(Op::Execute).predicate = &callee;
    } else {
      out_.save(goal.live_after);
      out_.emit_with_map(Op::Call, goal.live_after).predicate = &callee;
      out_.forget_registers();
    }
  }

  void compile_cut(Term level) {
    if (number_of_variable(level) == GoalTree::clause_level && out_.state().before_calls) {
      out_.emit(Op::NeckCut);
    } else {
      const Register reg = terms_.put(level);
      out_.emit(Op::Cut, reg);
    }
  }

  [[nodiscard]] VariableSet known_variables() const {
    VariableSet known;
    for (std::size_t variable = 0; variable < tree_.use_counts.size(); ++variable) {
      if (out_.is_known(variable)) {
        known.add(variable);
      }
    }
    return known;
  }

  [[nodiscard]] bool are_tests(std::span<const Goal> goals, VariableSet known) const {
    return std::all_of(goals.begin(), goals.end(), [&](const Goal& goal) {
      const bool is_test =
          goal.kind == Kind::Simple && !goal.is_call && inlines_.is_test(goal.term, known);
      known |= goal.uses;
      return is_test || (goal.is_branching() && are_tests(goal.condition, known) &&
                         are_tests(goal.then, known) && are_tests(goal.otherwise, known));
    });
  }

  /// Can a jump stand for the failure of the condition? Its last goal may be any unification, as
  /// that undoes itself if it fails, and nothing can fail after it.
  [[nodiscard]] bool is_decided_in_place(const Goal& goal, const VariableSet& known) const {
    const std::span<const Goal> condition = goal.condition;
    const bool ends_in_unification = goal.kind == Kind::If && !condition.empty() &&
                                     condition.back().kind == Kind::Simple &&
                                     condition.back().term.is("="_atom, 2);
    return goal.kind != Kind::Or &&
           are_tests(condition.first(condition.size() - (ends_in_unification ? 1 : 0)), known);
  }

  /// Might `goal` lose the registers, by a call or by a choice point?
  [[nodiscard]] bool loses_registers(const Goal& goal, const VariableSet& known) const {
    const auto any_loses = [&](const Sequence& goals) {
      return std::any_of(goals.begin(), goals.end(), [&](const Goal& part) {
        return part.is_branching() && loses_registers(part, known | goal.uses);
      });
    };
    return goal.is_call || !is_decided_in_place(goal, known) || any_loses(goal.then) ||
           any_loses(goal.otherwise);
  }

  /// Before: the variables that outlive the branches are made, and saved if need be, so that
  /// after: they are in the same places whichever branch ran.
  void compile_branches(Goal& goal, Position position) {
    goal.uses.for_each([&](std::size_t variable) {
      if (goal.live_after.contains(variable) && !out_.is_known(variable)) {
        out_.need_heap(1);
        out_.emit(Op::PutVariable, out_.define(variable));
      }
    });
    const VariableSet known = known_variables();
    const bool is_in_test = position.on_failure != nullptr;
    const bool jumps = is_in_test || is_decided_in_place(goal, known);
    const bool keeps_registers = is_in_test || !loses_registers(goal, known);
    const VariableSet needed_otherwise = live_before(goal.otherwise, goal.live_after);
    if (!jumps) {
      out_.save(needed_otherwise);
    } else if (!keeps_registers && !position.is_last) {
      out_.save(goal.live_after);
    }

    const Assembler::State entry = out_.state();
    Label otherwise;
    if (!jumps) {
      compile_try(goal, otherwise);
      compile_sequence(goal.then, position);
    } else if (goal.kind == Kind::Or) {
      compile_alternative_test(goal, needed_otherwise, otherwise);
    } else {
      compile_sequence(goal.condition, {.on_failure = &otherwise});
      compile_sequence(goal.then, position);
    }
    Label end;
    if (!position.is_last) {
      out_.emit_test(Op::Jump, 0, &end);
    }
    const Assembler::State first = std::exchange(out_.state(), entry);
    if (jumps) {
      out_.place(otherwise);
    } else {
      out_.emit_with_map(Op::LiveSlots, needed_otherwise);
      out_.place(otherwise);
      out_.emit(Op::TrustElse);
      out_.forget_registers();
    }
    compile_sequence(goal.otherwise, position);
    out_.place(end);

    const Assembler::State second = std::exchange(out_.state(), entry);
    if (!keeps_registers) {
      out_.forget_registers();
    }
    out_.state().next_slot = std::max(first.next_slot, second.next_slot);
    out_.state().may_have_woken = first.may_have_woken || second.may_have_woken;
  }

  /// A test has one answer at most, so among tests `A ; B` is `A -> true ; B`.
  void compile_alternative_test(Goal& goal, const VariableSet& needed_otherwise, Label& otherwise) {
    keep_live(goal.then, needed_otherwise);
    compile_sequence(goal.then, {.on_failure = &otherwise});
  }

  static void keep_live(Sequence& goals, const VariableSet& variables) {
    for (Goal& goal : goals) {
      goal.live_after |= variables;
      for (Sequence* part : {&goal.condition, &goal.then, &goal.otherwise}) {
        keep_live(*part, variables);
      }
    }
  }

  /// Pushes the choice point for `otherwise`, runs the condition if there is one, and commits.
  void compile_try(Goal& goal, Label& otherwise) {
    if (goal.kind == Kind::Or) {
      out_.emit_test(Op::TryElse, 0, &otherwise);
      return;
    }
    const std::size_t commit_level = number_of_variable(goal.term.arg(0));
    const std::size_t inner_level = number_of_variable(goal.term.arg(1));
    if (goal.kind == Kind::If) {
      out_.emit(Op::GetChoice, out_.define(commit_level));
    }
    out_.emit_test(Op::TryElse, 1, &otherwise);
    if (goal.kind == Kind::SoftIf) {
      out_.emit(Op::GetChoice, out_.define(commit_level));
    }
    if (!out_.is_void(inner_level)) {
      out_.emit(Op::GetChoice, out_.define(inner_level));
    }
    compile_sequence(goal.condition, {});
    out_.wake(live_before(goal.then, goal.live_after).add(commit_level));
    const Register reg = out_.load(commit_level);
    out_.emit(goal.kind == Kind::If ? Op::Cut : Op::SoftCut, reg);
  }

  GoalTree& tree_;
  Module& module_;
  Database& database_;
  Assembler& out_;
  TermCode& terms_;
  InlineGoals inlines_{database_};
};

}  // namespace

std::size_t compile(Clause& clause, Database& database, const Evaluator& evaluator, Heap& heap,
                    bool checks_occurs) {
  Term* const top = heap.top();
  const auto [head, body] = clause.restore(heap);
  const auto has_own_forall = [](const Module& module) {
    const Predicate* own = module.find({"forall"_atom, 2});
    return own != nullptr && own->is_defined();
  };
  const bool has_plain_forall = clause.module->is_library || (!has_own_forall(*clause.module) &&
                                                              !has_own_forall(database.user()));
  GoalTree tree = make_goal_tree(head, body, clause.module->name(), has_plain_forall, heap);
  mark_calls(tree.body, InlineGoals(database));
  Assembler out(tree);
  TermCode terms(out, evaluator, heap, checks_occurs);
  ClauseCompiler(tree, *clause.module, database, out, terms).compile();
  clause.code = out.finish();
  heap.reset(top);
  return out.registers_used();
}

}  // namespace culprit::prolog
