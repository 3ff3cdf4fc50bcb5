/// A system and its observations as terms for the user's theory.
#pragma once

#include "apps/investigation/advice/quantities.hpp"
#include "apps/investigation/kind.hpp"
#include "apps/kinds/custom/system.hpp"

namespace culprit::custom {

class SystemTheory {
 public:
  /// Requires options with a theory file.
  SystemTheory(const System& system, const investigation::Options& options);

  /// The facts `seen(Name, Value)`, whose readings also join the quantities. Warns of a name or a
  /// word that is nowhere in the model or the theory.
  investigation::Diagnoser::Observations observations(const investigation::Question& question);

  investigation::Diagnoser diagnoser;
  investigation::Quantities quantities{diagnoser};
  /// Some reading of the last observations is a number, for a name that is known.
  bool has_read_number = false;

 private:
  using Term = prolog::Term;

  void add_facts(const System& system);
  Term term_of(const data::JsonValue& value);
  /// Nothing for a word that neither the model nor the theory has.
  std::optional<Term> known_term(const std::string& text);
  /// Runs a goal of `custom_readings.pl` that gives a list.
  std::optional<std::vector<Term>> ask(std::string_view name);
  void learn_readings(const System& system);
  void share_value(Term value);
  Term add_reading(Term name, Term value);

  absl::flat_hash_set<std::string> words_;
  // Unless the theory says what can be measured, each of these names may have each of these values.
  // All are atoms or small integers, so they are not on the heap.
  std::vector<Term> shared_names_;
  std::vector<Term> shared_values_;
};

}  // namespace culprit::custom
