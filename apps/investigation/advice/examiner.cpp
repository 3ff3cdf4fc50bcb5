/// How the examiner's questions are put in terms of literals.
#include "apps/investigation/advice/examiner.hpp"

#include <algorithm>

#include "abduction/abduce.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"

namespace culprit::investigation {

using abduction::Literal;
using abduction::WhatIf;

Examiner::Examiner(Diagnoser& diagnoser, const Quantities& quantities,
                   const Diagnoser::Observations& observations)
    : diagnoser_(diagnoser), quantities_(quantities), observations_(observations) {
  abduction::ReusedEncoding& grounding = diagnoser.grounding();
  std::vector<bool> is_read(quantities.all().size());
  for (const std::vector<Term>& observation : observations) {
    std::vector<Fact>& facts = facts_.emplace_back();
    for (const Term term : observation) {
      facts.push_back(grounding.number_of(term, diagnoser.engine().heap()));
    }
    for (const std::size_t quantity : responses_in(facts)) {
      is_read[quantity] = true;
    }
  }
  for (std::size_t quantity = 0; quantity < is_read.size(); ++quantity) {
    if (is_read[quantity]) {
      std::ranges::for_each(quantities.all()[quantity].facts,
                            [&](Fact other) { grounding.expect(other); });
    }
  }
  const abduction::Problem problem = diagnoser.problem(observations);
  stop_ = problem.stop;
  diagnoser.guarded([&] {
    abduction::check_observations(diagnoser.theory(), problem);
    try {
      encoding_ = grounding.with_expected(diagnoser.theory(), problem);
    } catch (const abduction::Unsupported&) {
      return;  // The diagnosis says why, when it falls back on search.
    }
    if (encoding_ == nullptr) {
      unprovable_.clauses = abduction::Cnf(Literal::constant(false));
      encoding_ = &unprovable_;
    }
  });
}

std::optional<Literal> Examiner::literal_of(Fact fact) const {
  const std::optional<Literal> literal = diagnoser_.grounding().literal_of(fact);
  return literal && !literal->is_constant() ? literal : std::nullopt;
}

Examiner::Literals Examiner::literals_of(std::span<const Fact> facts) const {
  Literals literals;
  for (const Fact fact : facts) {
    if (const std::optional<Literal> literal = literal_of(fact)) {
      literals.push_back(*literal);
    }
  }
  return literals;
}

bool Examiner::bears_on_theory(Fact fact) {
  if (is_in_a_clause_.empty()) {
    is_in_a_clause_.resize(encoding_->scopes.size());
    for (std::size_t place = 0; place < encoding_->clauses.size(); ++place) {
      for (const Literal literal : encoding_->clauses[place]) {
        is_in_a_clause_[literal.variable()] = true;
      }
    }
  }
  const std::optional<Literal> literal = literal_of(fact);
  return literal && is_in_a_clause_[literal->variable()];
}

bool Examiner::are_observations_linked() const {
  const auto shared = std::ranges::count(encoding_->scopes, abduction::Scope::Shared);
  return shared > std::ssize(encoding_->hypotheses) + 1;  // The first variable is the constant.
}

const absl::flat_hash_map<std::string, Literal>& Examiner::components() {
  prolog::Engine& engine = diagnoser_.engine();
  const prolog::Checkpoint checkpoint(engine);
  for (std::size_t place = components_.empty() ? 0 : SIZE_MAX; place < encoding_->hypotheses.size();
       ++place) {
    const Term fault = diagnoser_.grounding().hypotheses[place].term.restore(engine.heap());
    components_.emplace(prolog::write_term(fault.arg(0), engine.syntax()),
                        encoding_->hypotheses[place]);
  }
  return components_;
}

Examiner::Literals Examiner::hypotheses_outside(std::span<const std::string> ids) {
  absl::flat_hash_set<std::size_t> inside;
  for (const std::string& id : ids) {
    if (const auto found = components().find(id); found != components_.end()) {
      inside.insert(found->second.variable());
    }
  }
  Literals outside = encoding_->hypotheses;
  std::erase_if(outside, [&](Literal literal) { return inside.contains(literal.variable()); });
  return outside;
}

std::vector<std::size_t> Examiner::responses_in(std::span<const Fact> facts) const {
  std::vector<std::size_t> responses;
  for (const Fact fact : facts) {
    if (const auto reading = quantities_.reading_of(fact);
        reading && !quantities_.all()[reading->quantity].is_setting) {
      responses.push_back(reading->quantity);
    }
  }
  return responses;
}

WhatIf::Setting Examiner::open_setting(std::span<const std::size_t> more) const {
  std::vector<bool> is_open(quantities_.all().size());
  for (const std::size_t quantity : more) {
    is_open[quantity] = true;
  }
  WhatIf::Setting setting;
  absl::flat_hash_set<Fact> others;
  for (const std::vector<Fact>& facts : facts_) {
    for (const Fact& fact : facts) {
      if (const auto reading = quantities_.reading_of(fact)) {
        is_open[reading->quantity] = true;
      } else if (literal_of(fact) && others.insert(fact).second) {
        setting.open.push_back(literals_of({&fact, 1}));
      }
    }
  }
  for (std::size_t quantity = 0; quantity < is_open.size(); ++quantity) {
    if (is_open[quantity]) {
      setting.open.push_back(literals_of(quantities_.all()[quantity].facts));
    }
  }
  return setting;
}

Examiner::Literals Examiner::assuming(std::span<const Fact> facts, const WhatIf::Setting& setting,
                                      std::span<const std::size_t> free) const {
  enum class State : std::uint8_t { Absent, Observed, Free };
  std::vector<State> states(encoding_->scopes.size());
  for (const Literal literal : literals_of(facts)) {
    states[literal.variable()] = State::Observed;
  }
  for (const std::size_t quantity : free) {
    for (const Literal literal : literals_of(quantities_.all()[quantity].facts)) {
      states[literal.variable()] = State::Free;
    }
  }
  Literals assumed;
  for (const Literals& group : setting.open) {
    for (const Literal literal : group) {
      if (const State state = states[literal.variable()]; state != State::Free) {
        assumed.push_back(literal.negated_if(state == State::Absent));
      }
    }
  }
  return assumed;
}

std::optional<std::vector<std::vector<std::size_t>>> Examiner::possible_values(
    WhatIf& what_if, const Literals& assumed, std::span<const std::size_t> wanted) const {
  Literals literals;
  std::vector<std::pair<std::size_t, std::size_t>> meanings;  // A place in `wanted`, and a value.
  for (std::size_t place = 0; place < wanted.size(); ++place) {
    const std::vector<Fact>& facts = quantities_.all()[wanted[place]].facts;
    for (std::size_t value = 0; value < facts.size(); ++value) {
      if (const std::optional<Literal> literal = literal_of(facts[value])) {
        literals.push_back(*literal);
        meanings.emplace_back(place, value);
      }
    }
  }
  const std::optional<std::vector<bool>> is_possible = what_if.possible(assumed, literals);
  if (!is_possible) {
    return std::nullopt;
  }
  std::vector<std::vector<std::size_t>> values(wanted.size());
  for (std::size_t place = 0; place < meanings.size(); ++place) {
    if ((*is_possible)[place]) {
      values[meanings[place].first].push_back(meanings[place].second);
    }
  }
  return values;
}

std::vector<std::string> Examiner::texts_of(std::size_t quantity,
                                            std::span<const std::size_t> values) const {
  std::vector<std::string> texts(values.size());
  std::ranges::transform(values, texts.begin(), [&](std::size_t value) {
    return quantities_.all()[quantity].values[value];
  });
  return texts;
}

}  // namespace culprit::investigation
