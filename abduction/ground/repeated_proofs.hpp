/// Finds the answers that Prolog would give more than once, where a table holds them once.
#pragma once

#include "abduction/ground/ground_program.hpp"

namespace culprit::abduction {

/// It errs towards "repeated": two rules count as two proofs unless they plainly exclude each
/// other.
class RepeatedProofs {
 public:
  /// `tests` marks the atoms that stand for goals which succeed once at most, such as `once/1`.
  RepeatedProofs(const GroundProgram& program, const std::vector<bool>& tests)
      : program_(program), tests_(tests) {}

  /// Has this atom, or one that its proofs use, two rules that can hold together?
  bool is_repeated(AtomId atom);

 private:
  using Body = std::span<const Condition>;

  [[nodiscard]] bool has_two_proofs(AtomId atom) const;
  [[nodiscard]] absl::flat_hash_set<Condition> consequences(Body body) const;

  const GroundProgram& program_;
  const std::vector<bool>& tests_;
  absl::flat_hash_set<AtomId> visited_;  ///< None of them is repeated.
};

}  // namespace culprit::abduction
