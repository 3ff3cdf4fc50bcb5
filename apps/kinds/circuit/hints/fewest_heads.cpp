#include "apps/kinds/circuit/hints/fewest_heads.hpp"

#include "abduction/compiled/core_relaxation.hpp"
#include "abduction/ranking.hpp"
#include "apps/kinds/circuit/circuit_clauses.hpp"
#include "prolog/machine/machine.hpp"

namespace culprit::circuit {
namespace {

struct Heads {
  std::vector<investigation::Component> gates;
  std::vector<Literal> are_faulty;
};

Heads add_test(const Circuit& circuit, const Cones& cones, const Test& test,
               abduction::SatSolver& solver) {
  ClauseLogic logic(solver);
  std::vector<Literal> wires(circuit.wires.size());
  std::vector<bool> is_read(wires.size());
  for (const auto [wire, value] : test) {
    wires[index(wire)] = Literal::constant(value);
    is_read[index(wire)] = true;
  }
  Heads heads;
  for (std::size_t place = 0; place < circuit.gates.size(); ++place) {
    if (!cones.is_heard(place)) {
      continue;
    }
    const Gate& gate = circuit.gates[place];
    const Literal due = output_of(gate, logic, wires);
    Literal is_faulty = Literal::constant(false);
    if (cones.is_head(place) && gate.can_fail()) {
      heads.gates.push_back(static_cast<investigation::Component>(place));
      solver.keep(is_faulty = heads.are_faulty.emplace_back(solver.new_variable()));
    }
    if (Literal& given = wires[index(gate.output)]; is_read[index(gate.output)]) {
      solver.add({is_faulty, ~logic.differ(due, given)});
    } else {
      given = logic.differ(due, is_faulty);
    }
  }
  return heads;
}

}  // namespace

investigation::Findings find_fewest_heads(const Circuit& circuit, const Cones& cones,
                                          const Test& test, std::size_t limit,
                                          const std::stop_token& stop) {
  using Outcome = abduction::LightestFirst::Outcome;
  abduction::SatSolver solver(stop);
  const Heads heads = add_test(circuit, cones, test, solver);
  investigation::Findings findings;
  try {
    abduction::CoreRelaxation by_size(solver, heads.are_faulty);
    Outcome outcome = Outcome::Learnt;
    while (outcome == Outcome::Learnt) {
      outcome = by_size.step();
    }
    for (bool has_model = outcome == Outcome::Model; has_model; has_model = solver.solve()) {
      if (limit != 0 && findings.families.size() >= limit &&
          findings.families.size() - limit >= abduction::tie_allowance(findings.families[0].size(),
                                                                       true,
                                                                       circuit.gates.size() * 4)) {
        findings.ending = abduction::Ending::Limited;
        findings.is_tie_cut = true;
        break;
      }
      investigation::Family& family = findings.families.emplace_back();
      std::vector<Literal> blocking;
      for (std::size_t place = 0; place < heads.gates.size(); ++place) {
        if (solver.is_true(heads.are_faulty[place])) {
          family.push_back({heads.gates[place]});
          blocking.push_back(~heads.are_faulty[place]);
        }
      }
      solver.add(blocking);
      by_size.harden();
    }
  } catch (const Interrupted&) {
    findings.ending = abduction::Ending::Stopped;
  }
  return findings;
}

}  // namespace culprit::circuit
