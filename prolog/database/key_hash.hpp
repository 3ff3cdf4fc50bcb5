/// The hash function of the indexes.
#pragma once

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

/// Keys are often numbered in a row, and used so. Eight in a row get neighbouring slots, which
/// saves most of the cache misses in a large table. The low seven bits are Abseil's check byte.
struct KeyHash {
  std::size_t operator()(Term key) const {
    const std::uint64_t number = key.is_atom() ? key.bits() >> 32 : key.index();
    const std::uint64_t within = number & 7;
    return (mix_hash(key.bits() & 7, number >> 3) + (within << 7)) ^ within;
  }
};

}  // namespace culprit::prolog
