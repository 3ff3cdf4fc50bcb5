#include "abduction/ground/grounder.hpp"

#include <absl/cleanup/cleanup.h>

#include "abduction/ground/tables.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::abduction {

Grounding ground(Theory& theory, const Problem& problem) {
  const Stage stage("ground");
  Engine& engine = theory.engine();
  const prolog::Checkpoint checkpoint(engine);
  theory.warn_of_stray_costs();
  Grounding grounding;
  GroundProgram& program = grounding.program;
  Tables tables(theory, problem, program);
  theory.tables = &tables;
  const absl::Cleanup forget = [&] { theory.tables = nullptr; };

  program.observations.resize(std::max<std::size_t>(1, problem.observations.size()));
  for (std::size_t number = 0; number < problem.observations.size(); ++number) {
    for (const Term fact : problem.observations[number]) {
      program.observations[number].push_back(tables.reach(fact));
    }
  }
  if (!theory.run(
          "abduction_ground",
          engine.compound("ground_theory", {problem.goal, engine.heap().list(problem.variables),
                                            prolog::boolean_term(problem.wants_proofs)}))) {
    throw std::logic_error("the grounder failed");
  }
  tables.finish();

  std::vector<AtomId> roots;
  for (const auto& [values, atom] : program.answers) {
    roots.push_back(atom);
  }
  grounding.strata = find_strata(program, roots);
  if (const std::vector<AtomId>& circle = grounding.strata.unstratified; !circle.empty()) {
    theory.run("abduction_ground",
               engine.compound("refuse_unstratified", {tables.call_of(circle)}));
  }
  return grounding;
}

}  // namespace culprit::abduction
