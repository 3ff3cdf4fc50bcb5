/// The names of one engine's atoms.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "prolog/term/atom.hpp"

namespace culprit::prolog {

/// Atoms last as long as their table.
class AtomTable {
 public:
  AtomTable();
  ~AtomTable();

  Atom intern(std::string_view name);
  [[nodiscard]] const std::string& name(Atom atom) const {
    return names_[static_cast<std::size_t>(atom)];
  }
  /// By their names: negative, zero or positive.
  [[nodiscard]] int compare(Atom left, Atom right) const {
    const std::uint64_t first = prefixes_[static_cast<std::size_t>(left)];
    const std::uint64_t second = prefixes_[static_cast<std::size_t>(right)];
    if (first == second) {
      return name(left).compare(name(right));
    }
    return first < second ? -1 : 1;
  }

 private:
  struct Index;
  Atom add(std::string_view name);

  std::deque<std::string> names_;        // A deque, because the index points into the strings.
  std::vector<std::uint64_t> prefixes_;  // The first bytes of each, as a number that sorts alike.
  std::unique_ptr<Index> index_;
};

}  // namespace culprit::prolog
