/// Explanations for a theory that can only test one candidate at a time, as a simulation can.
#pragma once

#include <functional>

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Takes a candidate, and gives nothing if it is an explanation. Otherwise gives a conflict:
/// abducibles outside the candidate, of which every explanation has one. Both are lists of places.
using ConflictFinder =
    std::function<std::optional<std::vector<std::size_t>>(const std::vector<std::size_t>&)>;

/// The minimal hitting sets of the conflicts, which are found only as candidates meet them.
Answer explain_by_conflicts(Theory& theory, std::span<const Term> abducibles,
                            const Selection& selection, const ConflictFinder& find_conflict);

}  // namespace culprit::abduction
