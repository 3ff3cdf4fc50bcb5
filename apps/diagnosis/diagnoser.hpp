/// The path that every app shares: facts and a theory go in, and ranked diagnoses come out.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "abduction/conflict_search.hpp"
#include "abduction/theory.hpp"
#include "apps/report/diagnosis_report.hpp"

namespace culprit::diagnosis {

using prolog::Term;

struct Options {
  std::optional<std::string> theory_file;  ///< In place of the app's own theory.
  std::vector<std::string> rule_files;
  abduction::Selection selection;
  abduction::Method method = abduction::Method::Auto;
  prolog::EngineOptions engine;
};

/// A report that says "stopped", for the app to fill in.
report::DiagnosisReport blank_report(const Options& options);

/// In every theory the goal is `explained`, and the abducible that is minimised is `faulty(Id)`.
class Diagnoser {
 public:
  explicit Diagnoser(const Options& options);

  prolog::Engine& engine() { return engine_; }
  /// A predicate of facts from the model. It is defined even if it gets none.
  void declare(std::string_view name, std::uint32_t arity);
  /// Names go in as atoms, and are never read as Prolog text.
  void add_fact(Term fact);

  /// Reads the theory and the rules. Throws `InputError` if they have errors, each of which has
  /// then been reported.
  void load_theory(std::string_view own_theory, const std::string& own_name);
  [[nodiscard]] bool observes(std::string_view name, std::uint32_t arity);
  /// Fills in what `report` says about diagnoses.
  void diagnose(std::vector<std::vector<Term>> observations, report::DiagnosisReport& report);
  /// The same for a theory that tests one candidate at a time. `check` gets places in `ids`.
  void diagnose(std::span<const std::string> ids, const abduction::ConflictFinder& check,
                report::DiagnosisReport& report);

 private:
  /// Words an error in the theory, and fills in the report.
  void answer_with(const std::function<abduction::Answer()>& explain,
                   report::DiagnosisReport& report);

  const Options& options_;
  prolog::Engine engine_;
  abduction::Theory& theory_;
  std::string theory_name_;
};

}  // namespace culprit::diagnosis
