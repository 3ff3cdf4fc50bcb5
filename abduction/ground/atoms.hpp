/// The atoms of a ground program, with their rules.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace culprit::abduction {

/// Atoms count from 1.
using AtomId = std::int32_t;
/// An atom, or its negative for "not".
using Condition = std::int32_t;

/// A view of one atom, which lasts until any atom is given rules.
struct GroundAtom {
  enum class Kind : std::uint8_t {
    Derived,         ///< True exactly when its rules make it so.
    Minimised,       ///< An abducible that explanations list.
    Shared,          ///< Any other that holds across observations.
    PerObservation,  ///< One that each observation may assume for itself.
    Observed,        ///< Given by each observation.
  };

  Kind kind;
  /// The bodies of its rules, each followed by 0.
  std::span<const Condition> bodies;

  template <typename Visit>
  void for_each_body(const Visit& visit) const {
    for (std::size_t start = 0, end = 0; end < bodies.size(); ++end) {
      if (bodies[end] == 0) {
        visit(bodies.subspan(start, end - start));
        start = end + 1;
      }
    }
  }
};

/// Atom 0 is there from the start. As it has no rules, it stands for false.
class Atoms {
 public:
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] GroundAtom operator[](Condition condition) const {
    const Entry& entry = entries_[static_cast<std::size_t>(std::abs(condition))];
    return {entry.kind, {conditions_.data() + entry.start, entry.size}};
  }

  AtomId add(GroundAtom::Kind kind) {
    entries_.push_back({0, 0, kind});
    return static_cast<AtomId>(entries_.size() - 1);
  }
  void set_kind(AtomId atom, GroundAtom::Kind kind) {
    entries_[static_cast<std::size_t>(atom)].kind = kind;
  }
  /// Replaces all its rules.
  void set_bodies(AtomId atom, std::span<const Condition> bodies);

 private:
  struct Entry {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
    GroundAtom::Kind kind = GroundAtom::Kind::Derived;
  };

  void close_gaps();

  std::vector<Entry> entries_ = std::vector<Entry>(1);
  std::vector<Condition> conditions_;  // The bodies of all atoms, end to end.
  std::size_t unused_count_ = 0;       // Of the conditions, those of replaced rules.
};

}  // namespace culprit::abduction
