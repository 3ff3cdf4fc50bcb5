/// The minimal sets that meet every conflict, lightest first, while conflicts are still being
/// found (Reiter, 1987; as an A* search).
#pragma once

#include <queue>
#include <span>
#include <vector>

#include "abduction/cost.hpp"

namespace culprit::abduction {

/// A node of the search takes the lightest element of a conflict that it has not hit, or rules
/// that element out. So no set is reached twice.
class HittingSets {
 public:
  using Element = std::uint32_t;
  enum class State : std::uint8_t { Candidate, Searching, Exhausted };

  /// Requires positive weights, one for each element.
  explicit HittingSets(std::vector<Cost> weights);

  void add_conflict(std::vector<Element> conflict);
  /// Works for a short while. After `Candidate`, `candidate()` is a lightest set that hits every
  /// conflict and holds no accepted set. It stays so until it is accepted or a conflict refutes it.
  State advance();
  [[nodiscard]] const std::vector<Element>& candidate() const { return taken_; }
  void accept();
  /// No later candidate weighs less.
  [[nodiscard]] Cost bound() const { return bound_; }

 private:
  enum class Mark : std::uint8_t { Free, Taken, RuledOut };
  struct Node {
    std::uint32_t parent;
    Element element;
    Mark mark;
  };
  struct Entry {
    Cost estimate;
    std::uint32_t node;
    /// Among equals the newest comes first, which goes deep and so reaches a candidate soon.
    bool operator<(const Entry& other) const {
      return estimate != other.estimate ? estimate > other.estimate : node < other.node;
    }
  };
  struct Assessment {
    bool is_hopeless = false;
    Cost estimate = 0;
    const std::vector<Element>* unhit = nullptr;  ///< The one with the fewest free elements.
  };

  void mark_path(std::uint32_t node, bool is_on);
  Assessment assess();
  [[nodiscard]] bool holds_accepted() const;

  std::vector<Cost> weights_;
  std::vector<std::vector<Element>> conflicts_;  // The short ones first, each lightest first.
  std::vector<std::vector<Element>> accepted_;
  std::vector<Node> nodes_{1};
  std::priority_queue<Entry> open_;
  Cost bound_ = 0;

  // Of the node being assessed.
  std::vector<Mark> marks_;
  std::vector<Element> taken_;
  std::vector<Cost> unspent_;
};

}  // namespace culprit::abduction
