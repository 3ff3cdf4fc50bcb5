#include "abduction/problem.hpp"

namespace culprit::abduction {

Term as_term(const Explanation& explanation, const Answer& answer, prolog::Engine& engine) {
  prolog::Heap& heap = engine.heap();
  if (explanation.whole) {
    return explanation.whole->restore(heap);
  }
  std::vector<Term> members;
  members.reserve(explanation.members.size());
  for (const std::size_t member : explanation.members) {
    members.push_back(answer.abducibles[member].restore(heap));
  }
  return engine.compound("explanation", {answer.bindings[explanation.binding].restore(heap),
                                         heap.list(members), prolog::nil_atom, prolog::nil_atom});
}

}  // namespace culprit::abduction
