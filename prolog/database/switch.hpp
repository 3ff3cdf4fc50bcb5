/// The code that chooses among the clauses of a static predicate.
#pragma once

#include <vector>

#include "prolog/database/clause.hpp"

namespace culprit::prolog {

/// It looks at one argument, and for each tag and key has the clauses that may match laid out as
/// a run of `Try`, `TryNext` and `Trust`. What it cannot decide well it leaves to `Select`.
class Switch {
 public:
  static constexpr std::size_t most_clauses = 64;

  /// `keyed_places` has a bit for each argument in which some clause has a key.
  Switch(std::span<Clause* const> clauses, std::size_t arity, unsigned keyed_places,
         const Instruction& select);

  /// Makes calls go to `code` where they went to the `Compile` instruction `stub`.
  void replace(const Instruction* stub, const Instruction* code);

  /// Of the argument that it looks at.
  [[nodiscard]] Register place() const { return look_.a; }
  /// The code for a call in which that argument has this tag.
  [[nodiscard]] const Instruction* entry(Tag tag) const {
    const auto place = static_cast<std::size_t>(tag);
    return keyed_[place].empty() ? by_tag_[place] : &look_;
  }
  /// For the `SwitchOn` instruction.
  [[nodiscard]] const Instruction* code_for(Term argument) const {
    const auto place = static_cast<std::size_t>(argument.tag());
    const Term key = argument.tag() == Tag::Structure ? *argument.cell() : argument;
    for (const auto& [own_key, code] : keyed_[place]) {
      if (own_key == key) {
        return code;
      }
    }
    return by_tag_[place];
  }

 private:
  Instruction look_{Op::SwitchOn, 0, 0, {}};
  std::array<const Instruction*, tag_count> by_tag_{};  // For the keys that are not listed.
  std::array<std::vector<std::pair<Term, const Instruction*>>, tag_count> keyed_;
  std::vector<std::vector<Instruction>> runs_;
  std::vector<Instruction> stubs_;  // One for each clause.
};

}  // namespace culprit::prolog
