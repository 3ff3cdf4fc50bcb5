/// The compiler's first pass: from a clause as a term to a tree of goals over numbered variables.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "prolog/compiler/variable_set.hpp"
#include "prolog/term/stored_term.hpp"

namespace culprit::prolog {

/// In a goal tree, a variable is a header cell that holds its number.
inline bool is_numbered(Term term) { return term.tag() == Tag::Header; }
inline std::size_t number_of_variable(Term term) { return term.index(); }

struct Goal;
using Sequence = std::vector<Goal>;

struct Goal {
  enum class Kind : std::uint8_t {
    Simple,    ///< `term` is the goal.
    Template,  ///< `term` is to be unified with `stored`, which is too large to compile.
    Cut,       ///< `term` holds the choice point to go back to.
    Or,        ///< `then ; otherwise`
    If,        ///< `condition -> then ; otherwise`
    SoftIf,    ///< `condition *-> then ; otherwise`
  };

  Kind kind = Kind::Simple;
  /// For `If` and `SoftIf`, a pair of variables for choice points: the one that committing to
  /// the condition needs, and the one that cuts inside the condition go back to.
  Term term = "true"_atom;
  std::optional<Atom> module;  ///< Of a simple goal that names one, as in `lists:append(A, B, C)`.
  std::unique_ptr<StoredTerm> stored;
  Sequence condition;
  Sequence then;
  Sequence otherwise;

  bool is_call = false;    ///< It is, or holds, a goal that does not run in line.
  VariableSet uses;        ///< The variables in it.
  VariableSet live_after;  ///< The variables that are needed once it has succeeded.

  [[nodiscard]] bool is_branching() const { return kind >= Kind::Or; }
};

/// No term in it is deeper than `largest_compiled_term`, and no nest of goals deeper than
/// `deepest_control`, so later passes may recurse.
struct GoalTree {
  static constexpr std::size_t largest_compiled_term = 256;
  static constexpr std::size_t deepest_control = 200;
  /// The variable for the choice point that a cut in the clause goes back to.
  static constexpr std::size_t clause_level = 0;

  Term head;
  Sequence body;
  std::vector<std::size_t> use_counts;  ///< By variable.
};

/// Overwrites the variables of `head` and `body`, which must be a copy made for the purpose.
/// `forall/2` becomes two negations, unless the program has one of its own.
GoalTree make_goal_tree(Term head, Term body, Atom module, bool has_plain_forall, Heap& heap);

/// The variables that are needed before `goals`, given those needed after.
VariableSet live_before(const Sequence& goals, const VariableSet& after);

template <typename Visit>
void for_each_variable(Term term, const Visit& visit) {
  term = term.deref();
  if (is_numbered(term)) {
    visit(number_of_variable(term));
  } else if (term.is_compound()) {
    for (const Term arg : term.args()) {
      for_each_variable(arg, visit);
    }
  }
}

}  // namespace culprit::prolog
