/// Text as a term: an atom, a string, a number, or a list of codes or characters.
#pragma once

#include <optional>
#include <string>

#include "prolog/syntax/syntax.hpp"
#include "prolog/term/heap.hpp"

namespace culprit::prolog {

Term text_term(std::string_view text, TextForm form, Heap& heap, AtomTable& atoms);
Atom character_atom(char32_t code, AtomTable& atoms);

/// The text of an atomic term.
std::string atomic_text(Term term, const AtomTable& atoms);
/// The code of an atom of one character.
std::optional<char32_t> character_of(Term term, const AtomTable& atoms);
/// The text of a list of codes or characters. Throws if it is none.
std::string list_text(Term list, const AtomTable& atoms);
/// The text of either. `[]` is empty.
std::string any_text(Term term, const AtomTable& atoms);

/// The number that the text spells, after any spaces and with an optional sign.
std::optional<Term> parse_number(std::string_view text, Heap& heap);
Term negated_number(Term number, Heap& heap);

}  // namespace culprit::prolog
