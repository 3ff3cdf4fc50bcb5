#include "abduction/abduce.hpp"

#include <fmt/core.h>

#include "abduction/compiled/compiled_engine.hpp"
#include "abduction/ranking.hpp"
#include "abduction/search/search_engine.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/syntax/writer.hpp"

namespace culprit::abduction {
namespace {

void check_observations(Theory& theory, const Problem& problem) {
  for (const std::vector<Term>& observation : problem.observations) {
    for (const Term fact : observation) {
      if (theory.role_of(fact.functor()) != Role::Observable) {
        throw Unsupported(fmt::format(
            "the theory does not declare \":- observable {}\", and an observation gives it",
            prolog::indicator_text(fact.functor(), theory.engine().syntax())));
      }
    }
  }
}

void explain(Theory& theory, const Problem& problem, Answer& answer) {
  if (problem.method == Method::Search) {
    explain_by_search(theory, problem, answer);
    return;
  }
  try {
    explain_by_compiling(theory, problem, answer);
  } catch (const Unsupported& refusal) {
    if (problem.method == Method::Compiled) {
      throw;
    }
    answer = {};
    theory.engine().streams().report(fmt::format(
        "warning: {}. Trying search, which is slow on large problems.", refusal.what()));
    explain_by_search(theory, problem, answer);
  }
}

}  // namespace

Answer abduce(Theory& theory, const Problem& problem) {
  check_observations(theory, problem);
  Answer answer;
  try {
    explain(theory, problem, answer);
  } catch (const prolog::Interrupted&) {
    answer.ending = Ending::Stopped;
  } catch (const std::bad_alloc&) {
    answer.ending = Ending::Stopped;
  }
  if (answer.method == Method::Search) {
    keep_subset_minimal(answer.explanations);
    answer.is_proved_minimal = answer.ending != Ending::Stopped;
  }
  rank(answer, problem.selection, theory.engine());
  return answer;
}

}  // namespace culprit::abduction
