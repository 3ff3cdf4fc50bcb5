#include "abduction/compiled/reused_encoding.hpp"

#include <algorithm>

#include "prolog/machine/query.hpp"

namespace culprit::abduction {

ReusedEncoding::Fact ReusedEncoding::number_of(Term fact, prolog::Heap& heap) {
  const auto [entry, is_new] = numbers_.try_emplace(StoredTerm(fact, heap), facts_.size());
  if (is_new) {
    facts_.push_back({fact.functor()});
  }
  return entry->second;
}

void ReusedEncoding::require(Entry& entry) {
  if (!entry.literal && !refusal_) {
    entry.literal = Literal::constant(false);
    is_current_ = is_current_ && !consulted_.contains(entry.functor);
  }
}

void ReusedEncoding::expect(Fact fact) {
  facts_[fact].is_expected = true;
  if (!has_dropped_expected_) {
    require(facts_[fact]);
  }
}

const Encoding* ReusedEncoding::with_expected(Theory& theory, const Problem& problem) {
  std::vector<std::vector<Fact>> observed(std::max<std::size_t>(1, problem.observations.size()));
  for (std::size_t number = 0; number < problem.observations.size(); ++number) {
    for (const Term fact : problem.observations[number]) {
      Entry& entry = facts_[observed[number].emplace_back(number_of(fact, theory.engine().heap()))];
      if (!std::exchange(entry.is_observed, true)) {
        require(entry);
        narrowed_.reset();
      }
    }
  }
  update(theory, problem);
  if (!whole_) {
    return nullptr;
  }
  whole_->observations.clear();
  for (const std::vector<Fact>& facts : observed) {
    std::vector<Literal>& literals = whole_->observations.emplace_back();
    for (const Fact fact : facts) {
      if (const Literal literal = facts_[fact].literal.value(); !literal.is_constant()) {
        literals.push_back(literal);
      }
    }
  }
  return &*whole_;
}

const Encoding* ReusedEncoding::for_problem(Theory& theory, const Problem& problem) {
  if (with_expected(theory, problem) == nullptr) {
    return nullptr;
  }
  if (!narrowed_) {
    narrow();
  }
  narrowed_->observations = std::move(whole_->observations);
  return &*narrowed_;
}

void ReusedEncoding::narrow() {
  std::vector<bool> is_always_true(2 * whole_->scopes.size());
  for (const Entry& entry : facts_) {
    if (entry.literal && !entry.is_observed) {
      is_always_true[(~*entry.literal).index()] = true;
    }
  }
  narrowed_ = {whole_->scopes, {}, whole_->recursions, whole_->hypotheses, {}, {}};
  for (std::size_t place = 0; place < whole_->clauses.size(); ++place) {
    if (const Cnf::Clause clause = whole_->clauses[place];
        std::ranges::none_of(clause, [&](Literal each) { return is_always_true[each.index()]; })) {
      narrowed_->clauses.add(clause);
    }
  }
}

/// An expected fact that never comes may still be one that the theory cannot take, such as a word
/// where it compares numbers. That must not cost the answer for the facts that did come.
void ReusedEncoding::update(Theory& theory, const Problem& problem) {
  const auto drop_expected = [&] {
    const auto is_speculative = [](const Entry& each) {
      return each.is_expected && !each.is_observed;
    };
    return std::ranges::any_of(facts_, is_speculative) &&
           !std::exchange(has_dropped_expected_, true);
  };
  while (!is_current_) {
    try {
      refusal_ = nullptr;
      ground_again(theory, problem);
      is_current_ = true;
    } catch (const prolog::Thrown&) {
      if (!drop_expected()) {
        throw;
      }
    } catch (const Unsupported&) {
      refusal_ = std::current_exception();
      is_current_ = !drop_expected();
    }
  }
  if (refusal_) {
    std::rethrow_exception(refusal_);
  }
}

/// With one observation of all the facts and one of none, each gets a variable, in their order.
void ReusedEncoding::ground_again(Theory& theory, Problem problem) {
  const prolog::Checkpoint checkpoint(theory.engine());
  std::vector<const StoredTerm*> terms(facts_.size());
  for (const auto& [term, fact] : numbers_) {
    terms[fact] = &term;
  }
  std::vector<Fact> wanted;
  problem.observations = {{}, {}};
  problem.standing = nullptr;
  for (Fact fact = 0; fact < facts_.size(); ++fact) {
    facts_[fact].literal.reset();
    if (facts_[fact].is_observed || (facts_[fact].is_expected && !has_dropped_expected_)) {
      wanted.push_back(fact);
      problem.observations[0].push_back(terms[fact]->restore(theory.engine().heap()));
    }
  }
  whole_.reset();
  narrowed_.reset();
  Grounding grounding = ground(theory, problem);
  if (!grounding.program.answers.empty()) {
    const Stage stage("encode");
    grounding.program.required = grounding.program.answers.front().second;
    whole_ = encode(grounding);
  }
  for (std::size_t place = 0; place < wanted.size(); ++place) {
    facts_[wanted[place]].literal =
        whole_ ? whole_->observations[0][place] : Literal::constant(false);
  }
  hypotheses = std::move(grounding.program.hypotheses);
  consulted_ = std::move(grounding.program.consulted);
}

}  // namespace culprit::abduction
