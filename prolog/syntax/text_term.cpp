#include "prolog/syntax/text_term.hpp"

#include <vector>

#include "base/utf8.hpp"
#include "prolog/syntax/lexer.hpp"
#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/number.hpp"

namespace culprit::prolog {

Atom character_atom(char32_t code, AtomTable& atoms) {
  std::string name;
  append_utf8(name, code);
  return atoms.intern(name);
}

Term text_term(std::string_view text, TextForm form, Heap& heap, AtomTable& atoms) {
  if (form == TextForm::Atom) {
    return atoms.intern(text);
  }
  if (form == TextForm::String) {
    return heap.string(text);
  }
  std::vector<Term> items;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t code = next_utf8(text, position);
    items.push_back(form == TextForm::Codes ? Term::integer(code) : character_atom(code, atoms));
  }
  return heap.list(items);
}

std::string atomic_text(Term term, const AtomTable& atoms) {
  if (term.is_atom()) {
    return atoms.name(term.atom());
  }
  if (!term.is_atomic()) {
    expected("text", term);
  }
  return term.is_string() ? std::string(term.string()) : to_text(number_of(term));
}

std::optional<char32_t> character_of(Term term, const AtomTable& atoms) {
  if (!term.is_atom() || utf8_length(atoms.name(term.atom())) != 1) {
    return std::nullopt;
  }
  return last_utf8(atoms.name(term.atom()));
}

std::string list_text(Term list, const AtomTable& atoms) {
  std::string text;
  for (const Term item : list_items(list)) {
    if (item.is_small() && item.index() <= max_code_point) {
      append_utf8(text, static_cast<char32_t>(item.index()));
    } else if (const auto code = character_of(item, atoms)) {
      append_utf8(text, *code);
    } else {
      expected(item.is_integer() ? "character_code" : "character", item);
    }
  }
  return text;
}

std::string any_text(Term term, const AtomTable& atoms) {
  return term.is_cons() || term.is_nil() ? list_text(term, atoms) : atomic_text(term, atoms);
}

Term negated_number(Term number, Heap& heap) {
  if (number.is_float()) {
    return heap.floating(-number.floating());
  }
  if (number.is_small()) {
    return term_of(-number.small(), heap);
  }
  return term_of(narrowed(mpq_class(-as_rational(number_of(number)))), heap);
}

std::optional<Term> parse_number(std::string_view text, Heap& heap) {
  try {
    Lexer lexer(text, heap);
    Token token;
    lexer.read(token);
    const bool is_negative = token.kind == Token::Kind::Name && token.text == "-";
    if (is_negative || (token.kind == Token::Kind::Name && token.text == "+")) {
      lexer.read(token);
      if (token.follows_space) {
        return std::nullopt;
      }
    }
    if (token.kind != Token::Kind::Numeral || lexer.position() != text.size()) {
      return std::nullopt;
    }
    return is_negative ? negated_number(token.number, heap) : token.number;
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

}  // namespace culprit::prolog
