/// Tests a candidate against 64 observations at once, one in each bit of a machine word.
#pragma once

#include <cstdint>
#include <vector>

#include "abduction/compiled/encoding.hpp"
#include "abduction/compiled/occurrences.hpp"

namespace culprit::abduction {

using Lanes = std::uint64_t;

/// Unit propagation and a short backtracking search over the template, in all lanes in step.
/// With the shared variables given, propagation is a simulation of the model, and only what the
/// candidate leaves open (the output of a faulty gate, an unknown input) needs a decision.
class LaneCheck {
 public:
  static constexpr std::size_t width = 64;

  /// A lane is in neither when the search gave up on it.
  struct Verdict {
    Lanes satisfied = 0;
    Lanes refuted = 0;
  };

  /// A candidate must satisfy the clauses that have only shared variables, and leave the `excluded`
  /// literals false. The check passes over the clauses that this settles.
  explicit LaneCheck(const Encoding& encoding, std::span<const Literal> excluded = {});

  /// Can the clauses hold in the `wanted` lanes of that block of observations? `shared` has a
  /// true literal for each shared variable. It may end as soon as one lane is refuted.
  Verdict check(std::span<const Literal> shared, std::size_t block, Lanes wanted);

 private:
  struct Decision {
    Literal literal;
    Lanes lanes;
    std::size_t trail_size;
    std::size_t clause;
  };

  void assign(Literal literal, Lanes lanes);
  void examine(std::size_t clause);
  void propagate();
  /// Decides a literal of the first clause from `clause` on that is open. False if none is.
  bool decide(std::size_t& clause);
  void undo(std::size_t trail_size);

  Cnf clauses_;
  Occurrences occurrences_;
  std::vector<std::vector<Lanes>> observed_;  // The values at the start, by block and literal.

  std::vector<Lanes> true_in_;  // By literal.
  Lanes alive_ = 0;             // The lanes without a conflict.
  std::vector<std::pair<Literal, Lanes>> trail_;
  std::size_t propagated_ = 0;
  std::vector<Decision> decisions_;
};

}  // namespace culprit::abduction
