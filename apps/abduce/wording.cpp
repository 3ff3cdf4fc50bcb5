#include "apps/abduce/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduce {
namespace {

using prolog::list_items;
using prolog::Term;
using prolog::WriteOptions;

/// Gives the other variables of `term` the names `A`, `B` and so on, after `prefix`.
void name_the_rest(Term term, std::string_view prefix, WriteOptions& style) {
  constexpr std::size_t letters = 26;
  std::size_t count = 0;
  for (const Term variable : prolog::variables_of(term)) {
    const std::string name =
        fmt::format("{}{:c}{}", prefix, static_cast<char>('A' + count % letters),
                    count < letters ? "" : std::to_string(count / letters));
    count += style.variable_names.emplace(variable.bits(), name).second ? 1 : 0;
  }
}

}  // namespace

Wording::Wording(std::vector<prolog::NamedVariable> variables, prolog::Engine& engine)
    : variables_(std::move(variables)), engine_(engine) {
  std::ranges::copy_if(variables_, std::back_inserter(shown_),
                       [](const auto& each) { return !each.name.starts_with('_'); });
}

std::vector<Term> Wording::shown_variables() const {
  std::vector<Term> variables(shown_.size());
  std::ranges::transform(shown_, variables.begin(), &prolog::NamedVariable::variable);
  return variables;
}

std::string Wording::reason_text(Term reason) {
  if (reason.is_compound()) {
    const Term place = reason.arg(0);
    return place.is_compound() && place.arg(1) != Term::integer(0)
               ? fmt::format("{}:{}", engine_.name(place.arg(0).atom()), place.arg(1).small())
               : "by a clause";
  }
  const std::string& name = engine_.name(reason.atom());
  return name == "again" ? "see above" : (name == "holds" || name == "absent" ? "" : name);
}

report::Explanation Wording::explanation(const abduction::Explanation& explanation,
                                         const abduction::Answer& answer) {
  const prolog::Checkpoint checkpoint(engine_);
  const Term whole = as_term(explanation, answer, engine_);
  const std::vector<Term> values = list_items(whole.arg(0));
  WriteOptions style{.quoted = true};
  for (std::size_t place = 0; place < values.size(); ++place) {
    if (values[place].is_variable()) {
      style.variable_names.emplace(values[place].bits(), shown_[place].name);
    }
  }
  name_the_rest(whole, "_", style);
  const auto text = [&](Term term) { return write_term(term, engine_.syntax(), style); };

  report::Explanation worded;
  worded.cost = abduction::cost_value(explanation.cost);
  for (std::size_t place = 0; place < values.size(); ++place) {
    if (std::string value = text(values[place]); value != shown_[place].name) {
      worded.bindings.emplace_back(shown_[place].name, std::move(value));
    }
  }
  std::ranges::transform(list_items(whole.arg(1)), std::back_inserter(worded.abduced), text);
  std::ranges::transform(list_items(whole.arg(2)), std::back_inserter(worded.constraints), text);
  for (const Term line : list_items(whole.arg(3))) {
    worded.proof.push_back({line.arg(0).index(), text(line.arg(1)), reason_text(line.arg(2))});
  }
  for (const std::string& atom : worded.proof.empty() ? std::span<std::string>() : worded.abduced) {
    if (std::ranges::find(worded.proof, atom, &report::ProofLine::goal) == worded.proof.end()) {
      worded.proof.push_back({0, atom, "abduced for an integrity constraint, a sum or a negation"});
    }
  }
  return worded;
}

std::vector<report::Requirement> Wording::requirements(
    const abduction::Contradiction& contradiction, const abduction::Problem& problem) {
  std::vector<report::Requirement> parts;
  WriteOptions style{.quoted = true};
  for (const prolog::NamedVariable& each : variables_) {
    style.variable_names.emplace(each.variable.bits(), each.name);
  }
  name_the_rest(problem.goal, "_", style);
  for (const Term goal : contradiction.goals) {
    parts.push_back({"goal", write_term(goal, engine_.syntax(), style)});
  }
  for (const auto& [clause, line] : contradiction.constraints) {
    const Term term = clause.restore(engine_.heap());
    WriteOptions own{.quoted = true, .spaced = true};
    name_the_rest(term, "", own);
    parts.push_back({"constraint", write_term(term, engine_.syntax(), own), engine_.name(line.file),
                     line.line});
  }
  for (const std::size_t place : contradiction.observations) {
    const Term facts = engine_.heap().list(problem.observations[place]);
    parts.push_back(
        {"observation", fmt::format("{}, {}", place + 1, quoted_text(facts, engine_.syntax()))});
  }
  return parts;
}

}  // namespace culprit::abduce
