/// Joining, splitting and searching text.
#include <algorithm>

#include "base/utf8.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {
namespace {

/// Text in which a place counts characters.
using Characters = std::u32string;

Characters characters_of(std::string_view text) {
  Characters characters;
  for (std::size_t position = 0; position < text.size();) {
    characters += next_utf8(text, position);
  }
  return characters;
}

Term make_text(Engine& engine, std::u32string_view characters, TextForm form) {
  std::string text;
  for (const char32_t code : characters) {
    append_utf8(text, code);
  }
  return text_term(text, form, engine.heap(), engine.syntax().atoms);
}

std::string text_of(Term term, Engine& engine) { return atomic_text(term, engine.syntax().atoms); }

/// Remembers the last text that it decoded, as `sub_atom/5` is often called on one many times.
class Decoder {
 public:
  const Characters& decode(Term term, Engine& engine) {
    if (!term.is_atom() || term != atom_) {
      std::string text = text_of(term, engine);
      if (text != text_) {
        characters_ = characters_of(text);
        text_ = std::move(text);
      }
      atom_ = term.is_atom() ? term : Term::none();
    }
    return characters_;
  }

 private:
  Term atom_ = Term::none();
  std::string text_;
  Characters characters_;
};

template <TextForm Form>
bool join_two(Engine& engine, Args args) {
  for (const Term part : {args[0], args[1]}) {
    if (!part.is_atomic()) {
      expected("atomic", part);
    }
  }
  const std::string text = text_of(args[0], engine) + text_of(args[1], engine);
  return args[2].is_variable()
             ? engine.unify(args[2], text_term(text, Form, engine.heap(), engine.syntax().atoms))
             : text == text_of(args[2], engine);
}

bool atomic_list_concat(Engine& engine, Term list, const std::string& separator, Term whole) {
  if (is_ground(list)) {
    std::string text;
    const std::vector<Term> items = list_items(list);
    for (const Term& item : items) {
      text += (&item == items.data() ? "" : separator) + text_of(item, engine);
    }
    return whole.is_variable() ? engine.unify(whole, engine.atom(text))
                               : text == text_of(whole, engine);
  }
  if (separator.empty()) {
    whole.is_variable() ? instantiation_error() : domain_error("non_empty_atom", engine.atom(""));
  }
  const std::string text = text_of(whole, engine);
  std::vector<Term> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(engine.atom(std::string_view(text).substr(start, end - start)));
    start = end + separator.size();
  }
  return engine.unify(list, engine.heap().list(parts));
}

bool split_string(Engine& engine, Args args) {
  const auto characters = [&](Term term) {
    return characters_of(any_text(term, engine.syntax().atoms));
  };
  const Characters whole = characters(args[0]);
  const Characters separators = characters(args[1]);
  const Characters pad = characters(args[2]);
  const auto without_pad = [&](std::u32string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(pad), text.size()));
    return text.substr(0, text.find_last_not_of(pad) + 1);
  };
  std::vector<Term> parts;
  for (std::u32string_view rest = without_pad(whole);;) {
    const std::size_t end = rest.find_first_of(separators);
    parts.push_back(make_text(engine, without_pad(rest.substr(0, end)), TextForm::String));
    if (end == std::u32string_view::npos) {
      return engine.unify(args[3], engine.heap().list(parts));
    }
    rest.remove_prefix(end + 1);
    rest.remove_prefix(std::min(rest.find_first_not_of(pad), rest.size()));
  }
}

}  // namespace

void define_substrings(Engine& engine) {
  engine.define("$join_atoms", 3, join_two<TextForm::Atom>);
  engine.define("$join_strings", 3, join_two<TextForm::String>);
  engine.define("atomic_list_concat", 2,
                [](Engine& e, Args args) { return atomic_list_concat(e, args[0], "", args[1]); });
  engine.define("atomic_list_concat", 3, [](Engine& e, Args args) {
    return atomic_list_concat(e, args[0], text_of(args[1], e), args[2]);
  });
  engine.define("split_string", 4, split_string);

  // What `sub_atom/5` and `sub_string/5` are made of.
  const auto decoder = std::make_shared<Decoder>();
  engine.define("$text_size", 2, [decoder](Engine& e, Args args) {
    return e.unify(args[1], Term::count(decoder->decode(args[0], e).size()));
  });
  // `'$text_slice'(Form, Text, Before, Length, Slice)`
  engine.define("$text_slice", 5, [decoder](Engine& e, Args args) {
    const std::u32string_view whole = decoder->decode(args[1], e);
    const std::size_t before = count_argument(args[2]);
    const TextForm form = args[0] == "atom"_atom ? TextForm::Atom : TextForm::String;
    return before <= whole.size() &&
           e.unify(args[4], make_text(e, whole.substr(before, count_argument(args[3])), form));
  });
  // `'$text_find'(Text, Part, From, Before)`
  engine.define("$text_find", 4, [decoder](Engine& e, Args args) {
    const std::size_t found =
        decoder->decode(args[0], e)
            .find(characters_of(text_of(args[1], e)), count_argument(args[2]));
    return found != Characters::npos && e.unify(args[3], Term::count(found));
  });
}

}  // namespace culprit::prolog
