#include "abduction/compiled/rotation.hpp"

namespace culprit::abduction {
namespace {

/// This also bounds the recursion.
constexpr std::size_t most_flips = 200;
/// Making a literal false is not tried if it has more clauses than this.
constexpr std::size_t most_occurrences = 1000;

}  // namespace

void Rotation::prepare() {
  occurrences_.emplace(encoding_.clauses, encoding_.scopes.size());
  claims_.resize(encoding_.clauses.size());
  variables_.resize(encoding_.scopes.size());
  for (std::size_t number = 1; number < variables_.size(); ++number) {
    variables_[number].role =
        encoding_.scopes[number] == Scope::Observed ? Role::Fixed : Role::Free;
  }
  for (const Literal hypothesis : encoding_.hypotheses) {
    variables_[hypothesis.variable()].role = Role::Fixed;
  }
  for (std::uint32_t place = 0; place < hypotheses_.size(); ++place) {
    variables_[hypotheses_[place].variable()] = {.role = Role::Hypothesis, .hypothesis = place};
  }
}

/// Finding a model costs the solver about as much as a look at every clause. Once rotation has cost
/// more than it has saved, it ends for good, and so need not know the later families.
bool Rotation::has_paid_off() const {
  constexpr double free_models = 8;
  constexpr std::size_t least_cost = 2000;
  return static_cast<double>(work_ + earlier_.work()) <=
         (gain_ + free_models) *
             static_cast<double>(std::max(encoding_.clauses.size(), least_cost));
}

Family Rotation::widen(const Members& members, const IsTrue& is_true) {
  Family family = family_of(members);
  if (members.empty() || !has_paid_off()) {
    return family;
  }
  if (!occurrences_) {
    prepare();
  }
  is_true_ = &is_true;
  first_turn_ = turn_ + 1;
  for (const std::size_t member : members) {
    earlier_.try_to_touch(member);
    variables_[hypotheses_[member].variable()].taken_in = first_turn_;
  }
  double count = 1;
  for (Members& choice : family) {
    const Literal hypothesis = hypotheses_[choice[0]];
    variables_[hypothesis.variable()].tried_in = ++turn_;
    if (const Clauses broken = flip(~hypothesis, {}); !broken.empty()) {
      take_stand_ins(broken, choice);
      move_on(broken, choice);
    }
    unflip();
    count *= static_cast<double>(choice.size());
  }
  earlier_.add(family);
  gain_ += count - 1;
  return family;
}

bool Rotation::holds(Literal literal) const {
  return (*is_true_)(literal) != variables_[literal.variable()].is_flipped;
}

bool Rotation::is_broken(std::uint32_t clause) {
  ++work_;
  return std::ranges::none_of(encoding_.clauses[clause], [&](Literal each) { return holds(each); });
}

/// Makes a literal true. It takes the clauses that are false before, and gives those that are
/// after.
Rotation::Clauses Rotation::flip(Literal literal, const Clauses& broken) {
  variables_[literal.variable()].is_flipped = true;
  flips_.push_back(literal);
  Clauses now;
  const auto is_false = [&](std::uint32_t clause) { return is_broken(clause); };
  std::ranges::copy_if(broken, std::back_inserter(now), is_false);
  std::ranges::copy_if(occurrences_->of(~literal), std::back_inserter(now), is_false);
  return now;
}

void Rotation::unflip() {
  variables_[flips_.back().variable()].is_flipped = false;
  flips_.pop_back();
}

/// Does another member of this explanation count on one of the literal's clauses?
bool Rotation::is_claimed(Literal falsified) const {
  return std::ranges::any_of(occurrences_->of(falsified), [&](std::uint32_t clause) {
    return first_turn_ <= claims_[clause] && claims_[clause] < turn_;
  });
}

void Rotation::claim(Literal falsified) {
  for (const std::uint32_t clause : occurrences_->of(falsified)) {
    claims_[clause] = turn_;
  }
}

/// Requires a hypothesis that mends all the broken clauses. True if it breaks none itself.
bool Rotation::try_stand_in(Literal hypothesis, Members& choice) {
  const bool is_model = flip(hypothesis, {}).empty();
  Variable& variable = variables_[hypothesis.variable()];
  if (is_model && variable.taken_in < first_turn_ &&
      std::ranges::none_of(flips_, [&](Literal each) { return is_claimed(~each); }) &&
      earlier_.try_to_touch(variable.hypothesis)) {
    for (const Literal each : flips_) {
      claim(~each);
    }
    variable.taken_in = turn_;
    choice.push_back(variable.hypothesis);
  }
  unflip();
  return is_model;
}

/// True if some hypothesis that this turn has not come to before would give a model.
bool Rotation::take_stand_ins(const Clauses& broken, Members& choice) {
  bool has_found = false;
  for (const Literal literal : encoding_.clauses[broken[0]]) {
    Variable& variable = variables_[literal.variable()];
    if (variable.role == Role::Hypothesis && !literal.is_negative() && variable.tried_in != turn_ &&
        std::ranges::all_of(broken, [&](std::uint32_t clause) {
          return std::ranges::binary_search(encoding_.clauses[clause], literal);
        })) {
      variable.tried_in = turn_;
      has_found = try_stand_in(literal, choice) || has_found;
    }
  }
  return has_found;
}

/// Every repair must flip a variable of the first broken clause.
void Rotation::move_on(const Clauses& broken, Members& choice) {
  for (const Literal literal : encoding_.clauses[broken[0]]) {
    const Variable& variable = variables_[literal.variable()];
    if (variable.role != Role::Free || variable.is_flipped || flips_.size() == most_flips ||
        occurrences_->of(~literal).size() > most_occurrences) {
      continue;
    }
    if (const Clauses now = flip(literal, broken); !now.empty() && take_stand_ins(now, choice)) {
      move_on(now, choice);
    }
    unflip();
  }
}

}  // namespace culprit::abduction
