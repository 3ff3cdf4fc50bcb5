/// In which order an occurrence looks for its partners, and through which indexes.
#pragma once

#include <optional>
#include <vector>

#include "chr/occurrence.hpp"

namespace culprit::chr {

struct JoinStep {
  std::size_t head;
  /// Among the indexes of the head's symbol. Nothing when no argument is known.
  std::optional<std::size_t> index;
};

/// A key has no more arguments than a built-in can take in line.
inline constexpr std::size_t longest_key = prolog::max_inline_arity - 3;

/// Adds to each symbol the indexes that the plan needs. If it `reorders`, it takes next the
/// partner that the heads so far say most about.
std::vector<JoinStep> plan_join(const Occurrence& occurrence, bool reorders);

/// Adds the index if it is new. Nothing for an empty key, or if there are too many.
std::optional<std::size_t> index_for(const IndexKey& key, Symbol& symbol);

}  // namespace culprit::chr
