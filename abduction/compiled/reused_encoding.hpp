/// Lets one grounding serve problems that differ only in their observations.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <exception>

#include "abduction/compiled/encoding.hpp"

namespace culprit::abduction {

/// Each fact that has been observed or is expected gets a variable, which an observation makes true
/// or false. The theory is grounded again only for another fact, and only if it looks at such
/// facts.
///
/// All problems must have the same goal, which must have no variables.
class ReusedEncoding {
 public:
  using Fact = std::size_t;

  /// Facts are numbered from 0 as they first come here.
  Fact number_of(Term fact, prolog::Heap& heap);
  [[nodiscard]] std::size_t fact_count() const { return facts_.size(); }
  /// Says that the fact may be observed later. If the theory cannot be grounded with the expected
  /// facts, it is grounded without them.
  void expect(Fact fact);
  /// Call this when the theory's own clauses have changed.
  void forget() { is_current_ = false; }

  /// The clauses for the problem's observations. Null if the goal has no proof at all.
  const Encoding* for_problem(Theory& theory, const Problem& problem);
  /// The same, with the clauses that are about the expected facts.
  const Encoding* with_expected(Theory& theory, const Problem& problem);

  [[nodiscard]] bool has_dropped_expected() const { return has_dropped_expected_; }

  // These two describe the last encoding that was given.
  /// The constant false if the theory never looks at the fact, and nothing if it is not grounded.
  [[nodiscard]] std::optional<Literal> literal_of(Fact fact) const { return facts_[fact].literal; }
  std::vector<GroundProgram::Hypothesis> hypotheses;

 private:
  struct Entry {
    Functor functor;
    bool is_expected = false;
    bool is_observed = false;
    std::optional<Literal> literal{};
  };

  /// Makes sure that the fact will have a literal.
  void require(Entry& entry);
  void update(Theory& theory, const Problem& problem);
  void ground_again(Theory& theory, Problem problem);
  void narrow();

  absl::flat_hash_map<StoredTerm, Fact> numbers_;
  std::vector<Entry> facts_;
  absl::flat_hash_set<Functor> consulted_;
  std::optional<Encoding> whole_;
  std::optional<Encoding> narrowed_;  // Without the clauses about facts that were never observed.
  std::exception_ptr refusal_;        // Why the theory does not ground.
  bool has_dropped_expected_ = false;
  bool is_current_ = false;
};

}  // namespace culprit::abduction
