/// Counts true literals in unary, as far as is asked (Bailleux and Boufkhad, 2003; incremental as
/// in Martins et al., 2014).
#pragma once

#include <vector>

#include "abduction/sat/sat_solver.hpp"

namespace culprit::abduction {

class Totalizer {
 public:
  explicit Totalizer(std::span<const Literal> inputs) { build(inputs); }

  [[nodiscard]] std::size_t size() const { return nodes_.back().size; }
  /// A literal that is true if at least `count` inputs are. Requires 1 <= count <= size().
  Literal at_least(std::size_t count, SatSolver& solver);

 private:
  struct Node {
    std::size_t size;
    std::size_t left;
    std::size_t right;
    std::vector<Literal> outputs;  ///< For at least one, at least two, and so on.
  };

  std::size_t build(std::span<const Literal> inputs);
  void extend(Node& node, std::size_t count, SatSolver& solver);

  std::vector<Node> nodes_;  // Children come before their parent.
};

}  // namespace culprit::abduction
