/// The names of one engine's atoms.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <string_view>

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

 private:
  struct Index;
  std::deque<std::string> names_;  // A deque, because the index points into the strings.
  std::unique_ptr<Index> index_;
};

}  // namespace culprit::prolog
