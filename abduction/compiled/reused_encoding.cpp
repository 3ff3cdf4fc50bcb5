#include "abduction/compiled/reused_encoding.hpp"

#include "prolog/machine/query.hpp"

namespace culprit::abduction {

const Encoding* ReusedEncoding::for_problem(Theory& theory, const Problem& problem) {
  std::vector<std::vector<std::size_t>> observed(
      std::max<std::size_t>(1, problem.observations.size()));
  for (std::size_t number = 0; number < problem.observations.size(); ++number) {
    for (const Term fact : problem.observations[number]) {
      const auto [entry, is_new] =
          places_.try_emplace(StoredTerm(fact, theory.engine().heap()), places_.size());
      observed[number].push_back(entry->second);
      is_current_ = is_current_ && !is_new;
    }
  }
  if (!is_current_) {
    ground_again(theory, problem);
  }
  if (!encoding_) {
    return nullptr;
  }
  encoding_->observations.clear();
  for (const std::vector<std::size_t>& places : observed) {
    std::vector<Literal>& literals = encoding_->observations.emplace_back();
    for (const std::size_t place : places) {
      literals.push_back(literals_[place]);
    }
  }
  return &*encoding_;
}

/// With one observation of all the facts and one of none, each gets a variable, in their order.
void ReusedEncoding::ground_again(Theory& theory, Problem problem) {
  const prolog::Checkpoint checkpoint(theory.engine());
  problem.observations = {std::vector<Term>(places_.size()), {}};
  for (const auto& [fact, place] : places_) {
    problem.observations[0][place] = fact.restore(theory.engine().heap());
  }
  Grounding grounding = ground(theory, problem);
  encoding_.reset();
  if (!grounding.program.answers.empty()) {
    const Stage stage("encode");
    grounding.program.required = grounding.program.answers.front().second;
    literals_ = encoding_.emplace(encode(grounding)).observations.front();
  }
  hypotheses = std::move(grounding.program.hypotheses);
  is_current_ = true;
}

}  // namespace culprit::abduction
