#include "abduction/compiled/compiled_engine.hpp"

#include <algorithm>

#include "abduction/compiled/enumerator.hpp"
#include "abduction/compiled/proofs.hpp"

namespace culprit::abduction {

void explain_by_compiling(Theory& theory, const Problem& problem, Answer& answer) {
  Grounding grounding = ground(theory, problem);
  std::vector<Cost> costs;
  for (GroundProgram::Hypothesis& hypothesis : grounding.program.hypotheses) {
    answer.abducibles.push_back(std::move(hypothesis.term));
    costs.push_back(hypothesis.cost);
  }
  const std::vector answers = std::move(grounding.program.answers);
  for (const auto& [values, atom] : answers) {
    grounding.program.required = atom;
    if (answers.size() > 1) {
      grounding.strata = find_strata(grounding.program, {&atom, 1});
    }
    const Encoding encoding = encode(grounding);
    if (answers.size() == 1 && !problem.wants_proofs) {
      grounding = {};
    }
    answer.bindings.push_back(values);
    const std::size_t earlier_count = answer.explanations.size();
    enumerate(encoding, costs, problem, answer);
    if (problem.wants_proofs) {
      add_proofs(grounding, encoding, std::span(answer.explanations).subspan(earlier_count), answer,
                 theory.engine());
    }
  }
}

}  // namespace culprit::abduction
