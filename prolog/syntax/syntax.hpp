/// What reading and writing terms depend on.
#pragma once

#include "prolog/syntax/operators.hpp"
#include "prolog/term/atom_table.hpp"
#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// The forms that a piece of text can take as a term.
enum class TextForm : std::uint8_t { Codes, Chars, Atom, String };

struct Syntax {
  AtomTable atoms;
  Operators operators{atoms};
  TextForm double_quotes = TextForm::String;
  /// A variable is written by its distance from here, which is the same in every run.
  const Term* heap_origin = nullptr;
};

}  // namespace culprit::prolog
