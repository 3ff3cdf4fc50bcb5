/// What reading and writing terms depend on.
#pragma once

#include "prolog/syntax/operators.hpp"
#include "prolog/term/atom_table.hpp"

namespace culprit::prolog {

/// The forms that a piece of text can take as a term.
enum class TextForm : std::uint8_t { Codes, Chars, Atom, String };

struct Syntax {
  AtomTable atoms;
  Operators operators{atoms};
  TextForm double_quotes = TextForm::String;
};

}  // namespace culprit::prolog
