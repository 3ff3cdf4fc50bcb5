#include "abduction/ground/atoms.hpp"

namespace culprit::abduction {

void Atoms::set_bodies(AtomId atom, std::span<const Condition> bodies) {
  Entry& entry = entries_[static_cast<std::size_t>(atom)];
  unused_count_ += entry.size;
  entry.start = static_cast<std::uint32_t>(conditions_.size());
  entry.size = static_cast<std::uint32_t>(bodies.size());
  conditions_.insert(conditions_.end(), bodies.begin(), bodies.end());
  if (2 * unused_count_ > conditions_.size() + entries_.size()) {
    close_gaps();
  }
}

void Atoms::close_gaps() {
  std::vector<Condition> kept;
  kept.reserve(conditions_.size());
  for (Entry& entry : entries_) {
    const auto first = conditions_.begin() + entry.start;
    entry.start = static_cast<std::uint32_t>(kept.size());
    kept.insert(kept.end(), first, first + entry.size);
  }
  conditions_ = std::move(kept);
  unused_count_ = 0;
}

}  // namespace culprit::abduction
