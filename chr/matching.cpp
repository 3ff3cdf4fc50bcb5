#include "chr/matching.hpp"

#include <algorithm>

#include "prolog/database/database.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::chr {
namespace {

bool contains(std::span<const Term> terms, Term term) {
  return std::find(terms.begin(), terms.end(), term) != terms.end();
}

}  // namespace

Term Matcher::name_for(Term pattern, std::vector<std::pair<Term, Term>>& unmatched) {
  if (pattern.is_variable() && !contains(known_, pattern)) {
    return known_.emplace_back(pattern);
  }
  return unmatched.emplace_back(heap_.variable(), pattern).first;
}

std::vector<Term> Matcher::match_arguments(Term pattern, std::vector<Term>& tests) {
  std::vector<std::pair<Term, Term>> unmatched;
  const auto names_in = [&](Term compound) {
    std::vector<Term> names;
    for (std::size_t place = 0; place < compound.arity(); ++place) {
      names.push_back(name_for(compound.arg(place), unmatched));
    }
    return names;
  };
  std::vector<Term> args = names_in(pattern);
  for (std::size_t done = 0; done < unmatched.size(); ++done) {
    const auto [name, wanted] = unmatched[done];
    if (wanted.is_compound() && !prolog::is_ground(wanted)) {
      const Term shape = heap_.compound(wanted.name(), names_in(wanted));
      tests.push_back(heap_.compound("$match"_atom, {name, shape}));
    } else {
      tests.push_back(heap_.compound("=="_atom, {name, wanted}));
    }
  }
  return args;
}

bool is_plain_test(Term guard, std::span<const Term> head_variables, Engine& engine) {
  std::vector<Term> known(head_variables.begin(), head_variables.end());
  std::vector<Term> goals{guard};
  while (!goals.empty()) {
    const Term goal = goals.back();
    goals.pop_back();
    if (goal.is(","_atom, 2) || goal.is(";"_atom, 2) || goal.is("->"_atom, 2) ||
        goal.is("\\+"_atom, 1)) {
      for (std::size_t place = goal.arity(); place-- > 0;) {
        goals.push_back(goal.arg(place));
      }
    } else if (goal.is("is"_atom, 2) && goal.arg(0).is_variable() &&
               !contains(known, goal.arg(0))) {
      known.push_back(goal.arg(0));
    } else {
      // `\=` tries a unification, which would wake constraints.
      const prolog::Predicate* predicate =
          goal.is_callable() ? engine.database().system().find(goal.functor()) : nullptr;
      if (predicate == nullptr || !predicate->is_protected || predicate->builtin() == nullptr ||
          predicate->builtin()->kind != prolog::Builtin::Kind::Test || goal.is("\\="_atom, 2)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace culprit::chr
