/// Reads the facts that make up most of a large file, several times as fast as the `Reader`.
#pragma once

#include <span>
#include <string_view>

#include "prolog/term/atom_table.hpp"
#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// A plain fact is `name(...).` on one line, whose arguments are short decimal integers, names in
/// ASCII, and quoted names without escapes. No operator or flag changes how such a fact reads.
class PlainFacts {
 public:
  /// Starts at `position`, which is just after the full stop of a term. `text` must be empty or
  /// end with a line end, so that no scan within a line runs off it.
  PlainFacts(std::string_view text, std::size_t position, Atom name, AtomTable& atoms);

  /// Fills `args` from the next term. False, having moved nowhere, unless that is a plain fact
  /// with that name and so many arguments.
  bool next(std::span<Term> args);
  /// Just after the last fact that was read.
  [[nodiscard]] std::size_t position() const { return position_; }
  /// The line ends that it has passed.
  [[nodiscard]] std::uint32_t lines() const { return lines_; }

 private:
  /// Moves `next` past it, or gives `Term::none()`.
  Term constant(const char*& next);

  std::string_view text_;
  std::size_t position_;
  std::uint32_t lines_ = 0;
  std::string_view name_;  // Empty if it would need quotes.
  AtomTable& atoms_;
};

}  // namespace culprit::prolog
