#include "abduction/compiled/core_hitting.hpp"

#include <algorithm>

namespace culprit::abduction {

LightestFirst::Outcome CoreHitting::step() {
  solver_.check_stop();
  if (const HittingSets::State state = sets_.advance(); state != HittingSets::State::Candidate) {
    return state == HittingSets::State::Exhausted ? Outcome::NoModel : Outcome::Learnt;
  }
  // No lighter set has a model, so a model within the candidate uses all of it.
  std::vector<Literal> assumptions(hypotheses_.size());
  std::transform(hypotheses_.begin(), hypotheses_.end(), assumptions.begin(),
                 [](Literal literal) { return ~literal; });
  for (const HittingSets::Element element : sets_.candidate()) {
    assumptions[element] = Literal::constant(true);
  }
  if (solver_.solve(assumptions)) {
    return Outcome::Model;
  }
  std::vector<HittingSets::Element> core;
  for (HittingSets::Element element = 0; element < assumptions.size(); ++element) {
    if (!assumptions[element].is_constant() && solver_.is_in_core(assumptions[element])) {
      core.push_back(element);
    }
  }
  sets_.add_conflict(std::move(core));
  return Outcome::Learnt;
}

}  // namespace culprit::abduction
