/// Dominators (Siddiqi and Huang, 2007; Metodi et al., 2014). If all paths from a gate to the wires
/// that are read go through another, then that one can do all that the first can.
#pragma once

#include "apps/kinds/circuit/healthy_run.hpp"

namespace culprit::circuit {

/// Gates are known by their places. A gate's head is its last dominator that can fail, or itself.
class Cones {
 public:
  Cones(const Circuit& circuit, std::span<const Block> blocks);

  /// Has it a path to a wire that is read?
  [[nodiscard]] bool is_heard(std::size_t gate) const { return heads_[gate] != unheard; }
  [[nodiscard]] bool is_head(std::size_t gate) const { return heads_[gate] == gate; }

  /// For a test with all its inputs, in which just these heads gave the wrong value: for each, the
  /// gates under it whose wrong value would have had the same effect, with itself.
  [[nodiscard]] std::vector<std::vector<std::size_t>> stand_ins(std::span<const std::size_t> heads,
                                                                const Test& test) const;

 private:
  static constexpr std::size_t unheard = SIZE_MAX;

  const Circuit& circuit_;
  std::vector<std::size_t> heads_;
  std::vector<std::vector<std::size_t>> members_;  // By head, in order, with the head last.
};

}  // namespace culprit::circuit
