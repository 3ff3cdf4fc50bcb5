/// Lets one grounding serve problems that differ only in their observations.
#pragma once

#include "abduction/compiled/encoding.hpp"

namespace culprit::abduction {

/// The owner must drop it when the theory's facts change. It grounds for all the facts that have
/// been observed so far, and so again only when an observation has a new one.
class ReusedEncoding {
 public:
  /// Requires a goal without variables. Null if that has no proof at all.
  const Encoding* for_problem(Theory& theory, const Problem& problem);

  std::vector<GroundProgram::Hypothesis> hypotheses;

 private:
  void ground_again(Theory& theory, Problem problem);

  absl::flat_hash_map<StoredTerm, std::size_t> places_;  // Of the facts, in `literals_`.
  std::vector<Literal> literals_;
  std::optional<Encoding> encoding_;
  bool is_current_ = false;
};

}  // namespace culprit::abduction
