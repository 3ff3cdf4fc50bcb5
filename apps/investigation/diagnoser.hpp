/// The path that every app shares: facts and a theory go in, and ranked diagnoses come out.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "abduction/conflict_search.hpp"
#include "apps/investigation/listing.hpp"
#include "apps/investigation/model_names.hpp"

namespace culprit::investigation {

using prolog::Term;

struct Options {
  std::optional<std::string> theory_file{};  ///< In place of the app's own theory.
  std::vector<std::string> rule_files{};
  abduction::Selection selection{};
  abduction::Method method = abduction::Method::Auto;
  prolog::EngineOptions engine{};
  bool uses_hints = true;
  bool counts = false;  ///< All diagnoses are found and counted, however few are listed.
  std::size_t threads = 1;
  /// Shared by copies, as one command may read the rules many times.
  std::shared_ptr<bool> are_names_checked = std::make_shared<bool>();

  [[nodiscard]] abduction::Selection to_find() const {
    return {selection.minimality, counts ? 0 : selection.limit};
  }
  /// An app may leave out what cannot matter under its own theory. Under any other, all may matter.
  [[nodiscard]] bool may_reduce() const { return uses_hints && !theory_file && rule_files.empty(); }
};

/// A report that says "stopped", for the app to fill in.
report::DiagnosisReport blank_report(const Options& options);

/// In every theory the goal is `explained`, and the abducible that is minimised is `faulty(Id)`.
class Diagnoser {
 public:
  using Observations = std::vector<std::vector<Term>>;

  explicit Diagnoser(const Options& options);

  prolog::Engine& engine() { return engine_; }
  abduction::Theory& theory() { return theory_; }
  /// A predicate of facts from the model. It is defined even if it gets none.
  prolog::Predicate& declare(std::string_view name, std::uint32_t arity);
  /// The same, for facts that replace any old ones.
  void clear(std::string_view name, std::uint32_t arity) {
    engine_.database().erase_clauses(declare(name, arity));
  }
  /// Names go in as atoms, and are never read as Prolog text.
  void add(std::string_view name, std::initializer_list<Term> args);
  /// A name that rules may use, though no fact has it yet.
  void expect_name(std::string_view name) { names_.learn(engine_.atom(name)); }
  void add_prior(Term id, std::optional<double> prior);

  /// Reads the theory and the rules. Throws `InputError` if they have errors, each of which has
  /// then been reported. Warns where they give one of the `namings` a name that no fact has.
  void load_theory(std::string_view own_theory, const std::string& own_name,
                   std::initializer_list<Naming> namings);
  /// Have the rule files added to this predicate? Ask before adding more facts.
  bool has_added_clauses(std::string_view name, std::uint32_t arity);
  [[nodiscard]] bool observes(std::string_view name, std::uint32_t arity);
  /// Runs `work` on the theory, and words what goes wrong as an `InputError`.
  void guarded(const std::function<void()>& work);

  /// What the options ask for, as a problem.
  abduction::Problem problem(Observations observations = {});
  Findings explain(Observations observations = {}) {
    return explain(problem(std::move(observations)));
  }
  Findings explain(const abduction::Problem& problem);
  /// For a theory that tests one candidate at a time. `check` gets places in `ids`.
  Findings explain(std::span<const std::string> ids, const abduction::ConflictFinder& check);
  /// The fewest of `ids` that cannot all be healthy, whatever else is faulty. Their priors do not
  /// count. Nothing if they can, or after a stop.
  std::optional<std::vector<std::string>> smallest_conflict(std::span<const std::string> ids);
  void list(std::span<const Findings> parts, report::DiagnosisReport& report) const {
    const Stage stage("list");
    list_diagnoses(parts, catalogue, options_.selection.limit, report);
  }

  Catalogue catalogue;

 private:
  Findings findings_in(const abduction::Answer& answer);

  const Options& options_;
  prolog::Engine engine_;
  abduction::Theory& theory_;
  std::string theory_name_;
  ModelNames names_;
  absl::flat_hash_map<prolog::Functor, std::size_t> clauses_before_rules_;
};

}  // namespace culprit::investigation
