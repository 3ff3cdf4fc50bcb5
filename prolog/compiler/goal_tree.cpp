#include "prolog/compiler/goal_tree.hpp"

#include "prolog/database/database.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {
namespace {

using Kind = Goal::Kind;

Goal goal_of(Kind kind, Term term) {
  Goal goal;
  goal.kind = kind;
  goal.term = term;
  return goal;
}

bool has_cut(Term body) {
  return any_subterm(body, [](Term part) { return part == "!"_atom; });
}

/// Is it `Module:Goal`, where both are known and the goal calls just one predicate?
bool is_qualified_call(Term goal) {
  if (!goal.is(":"_atom, 2) || !goal.arg(0).is_atom() || !goal.arg(1).is_callable()) {
    return false;
  }
  const Functor functor = goal.arg(1).functor();
  // The compiler takes these for what they are, wherever they stand.
  constexpr std::array special{":"_atom, "!"_atom, "="_atom, "fail"_atom};
  return !joins_goals(functor) && std::ranges::count(special, functor.name) == 0;
}

class Parser {
 public:
  Parser(Atom module, bool has_plain_forall, Heap& heap)
      : module_(module), has_plain_forall_(has_plain_forall), heap_(heap) {}

  /// Appends the goals of `body`, in which a cut goes back to `level`.
  void parse(Term body, Term level, std::size_t depth, Sequence& goals) {
    for (const Term goal : operands_of(body, ","_atom)) {
      parse_goal(goal, level, depth, goals);
    }
  }

  /// A copy of `goal` whose large arguments are variables, which new goals in `goals` bind.
  Term shrunk(Term goal, Sequence& goals) {
    if (!is_larger_than(goal, GoalTree::largest_compiled_term)) {
      return goal;
    }
    const Term copy = heap_.compound(goal.name(), goal.args());
    for (Term& arg : copy.args()) {
      if (is_larger_than(arg, GoalTree::largest_compiled_term)) {
        std::vector<Term> parts = variables_of(arg);
        parts.push_back(arg);
        auto stored = std::make_unique<StoredTerm>(heap_.compound("call"_atom, parts), heap_);
        arg = parts.back() = heap_.variable();
        goals.push_back(goal_of(Kind::Template, heap_.compound("call"_atom, parts)));
        goals.back().stored = std::move(stored);
      }
    }
    return copy;
  }

 private:
  void parse_goal(Term goal, Term level, std::size_t depth, Sequence& goals) {
    if (has_plain_forall_ && goal.is("forall"_atom, 2)) {
      const Term refutation = heap_.compound("\\+"_atom, {goal.arg(1)});
      goal = heap_.compound("\\+"_atom, {heap_.compound(","_atom, {goal.arg(0), refutation})});
    }
    const bool is_control =
        (goal.is_compound() && joins_goals(goal.functor())) || goal.is("\\+"_atom, 1);
    if (goal == "true"_atom) {
      return;
    }
    if (goal == "!"_atom) {
      goals.push_back(goal_of(Kind::Cut, level));
    } else if (goal.is("$cut"_atom, 1) && goal.arg(0).is_variable()) {
      goals.push_back(goal_of(Kind::Cut, goal.arg(0)));
    } else if (is_control && depth < GoalTree::deepest_control) {
      goals.push_back(parse_control(goal, level, depth + 1));
    } else if (is_qualified_call(goal)) {
      const Term call = shrunk(goal.arg(1), goals);
      goals.push_back(goal_of(Kind::Simple, call));
      goals.back().module = goal.arg(0).atom();
    } else {
      if (is_control) {
        goal = heap_.compound("$call_control"_atom, {goal, module_, level});
      } else if (goal.is(":"_atom, 2) && goal.arg(0).is_atom() && has_cut(goal.arg(1))) {
        goal =
            heap_.compound("$call_control"_atom, {as_body(goal.arg(1), heap_), goal.arg(0), level});
      } else if (!goal.is_callable() || goal.is(":"_atom, 2)) {
        goal = heap_.compound("call"_atom, {goal});
      }
      goal = shrunk(goal, goals);
      goals.push_back(goal_of(Kind::Simple, goal));
    }
  }

  Goal parse_control(Term control, Term level, std::size_t depth) {
    Term first = control;
    Term otherwise = "fail"_atom;
    if (control.is("\\+"_atom, 1)) {
      first = heap_.compound("->"_atom, {control.arg(0), "fail"_atom});
      otherwise = "true"_atom;
    } else if (control.name() == ";"_atom || control.name() == "|"_atom) {
      first = control.arg(0);
      otherwise = control.arg(1);
    }
    Goal goal = goal_of(Kind::Or, "true"_atom);
    if (first.is("->"_atom, 2) || first.is("*->"_atom, 2)) {
      goal.kind = first.name() == "->"_atom ? Kind::If : Kind::SoftIf;
      goal.term = heap_.most_general({"-"_atom, 2});
      parse(first.arg(0), goal.term.arg(1), depth, goal.condition);
      first = first.arg(1);
    }
    parse(first, level, depth, goal.then);
    parse(otherwise, level, depth, goal.otherwise);
    return goal;
  }

  Atom module_;
  bool has_plain_forall_;
  Heap& heap_;
};

void end_each_branch_with(const Goal& last, Sequence& goals) {
  if (!goals.empty() && goals.back().kind == Kind::If) {
    end_each_branch_with(last, goals.back().then);
    end_each_branch_with(last, goals.back().otherwise);
  } else if (goals.empty() || goals.back().term != "fail"_atom) {
    goals.push_back(goal_of(Kind::Simple, last.term));
    goals.back().module = last.module;
  }
}

/// Turns `( If -> Then ; Else ), Last` into `( If -> Then, Last ; Else, Last )`. What the branches
/// pass on to a small last goal then stays in registers, and needs no variable on the heap.
void move_last_goal_into_branches(Sequence& goals) {
  constexpr std::size_t largest_copied = 16;
  if (!goals.empty() && goals.back().is_branching()) {
    move_last_goal_into_branches(goals.back().then);
    move_last_goal_into_branches(goals.back().otherwise);
  } else if (goals.size() >= 2 && goals.end()[-2].kind == Kind::If &&
             goals.back().kind == Kind::Simple &&
             !is_larger_than(goals.back().term, largest_copied)) {
    const Goal last = std::move(goals.back());
    goals.pop_back();
    end_each_branch_with(last, goals);
  }
}

void number_variables(Term term, std::vector<std::size_t>& use_counts) {
  term = term.deref();
  if (term.is_variable()) {
    *term.cell() = Term::from_bits(use_counts.size() << 3 | static_cast<unsigned>(Tag::Header));
    use_counts.push_back(1);
  } else if (is_numbered(term)) {
    ++use_counts[number_of_variable(term)];
  } else if (term.is_compound()) {
    for (const Term arg : term.args()) {
      number_variables(arg, use_counts);
    }
  }
}

void number_variables(const Sequence& goals, std::vector<std::size_t>& use_counts) {
  for (const Goal& goal : goals) {
    number_variables(goal.term, use_counts);
    for (const Sequence* part : {&goal.condition, &goal.then, &goal.otherwise}) {
      number_variables(*part, use_counts);
    }
  }
}

/// Fills in `uses` and `live_after`, from the last goal to the first.
void find_live_variables(Sequence& goals, VariableSet live) {
  for (auto goal = goals.rbegin(); goal != goals.rend(); ++goal) {
    goal->live_after = live;
    for_each_variable(goal->term, [&](std::size_t variable) { goal->uses.add(variable); });
    if (goal->is_branching()) {
      find_live_variables(goal->then, live);
      find_live_variables(goal->otherwise, live);
      goal->uses = live_before(goal->then, live_before(goal->otherwise, goal->uses));
      find_live_variables(goal->condition, live | goal->uses);
      goal->uses = live_before(goal->condition, goal->uses);
    }
    live |= goal->uses;
  }
}

}  // namespace

VariableSet live_before(const Sequence& goals, const VariableSet& after) {
  VariableSet live = after;
  for (const Goal& goal : goals) {
    live |= goal.uses;
  }
  return live;
}

GoalTree make_goal_tree(Term head, Term body, Atom module, bool has_plain_forall, Heap& heap) {
  GoalTree tree{};
  Parser parser(module, has_plain_forall, heap);
  const Term level = heap.variable();
  tree.head = parser.shrunk(head, tree.body);
  parser.parse(body, level, 0, tree.body);
  move_last_goal_into_branches(tree.body);
  number_variables(level, tree.use_counts);
  number_variables(tree.head, tree.use_counts);
  number_variables(tree.body, tree.use_counts);
  find_live_variables(tree.body, {});
  return tree;
}

}  // namespace culprit::prolog
