#include "abduction/compiled/totalizer.hpp"

namespace culprit::abduction {

std::size_t Totalizer::build(std::span<const Literal> inputs) {
  if (inputs.size() == 1) {
    nodes_.push_back({1, 0, 0, {inputs[0]}});
  } else {
    const std::size_t left = build(inputs.first(inputs.size() / 2));
    const std::size_t right = build(inputs.subspan(inputs.size() / 2));
    nodes_.push_back({inputs.size(), left, right, {}});
  }
  return nodes_.size() - 1;
}

void Totalizer::extend(Node& node, std::size_t count, SatSolver& solver) {
  const auto fewer_than = [](const Node& child, std::size_t least) {
    return least == 0 ? Literal::constant(false) : ~child.outputs[least - 1];
  };
  const Node& left = nodes_[node.left];
  const Node& right = nodes_[node.right];
  while (node.outputs.size() < std::min(count, node.size)) {
    const Literal output = node.outputs.emplace_back(solver.new_variable());
    solver.keep(output);
    const std::size_t total = node.outputs.size();
    for (std::size_t share = total - std::min(total, right.size);
         share <= std::min(total, left.size); ++share) {
      solver.add({fewer_than(left, share), fewer_than(right, total - share), output});
    }
  }
}

Literal Totalizer::at_least(std::size_t count, SatSolver& solver) {
  for (Node& node : nodes_) {
    extend(node, count, solver);
  }
  return nodes_.back().outputs[count - 1];
}

}  // namespace culprit::abduction
