/// A clause: its source, its code, and the time during which it is in the database.
#pragma once

#include <array>
#include <cstdint>
#include <limits>

#include "prolog/compiler/instruction.hpp"
#include "prolog/term/stored_term.hpp"

namespace culprit::prolog {

class Module;

/// Counts changes to the database. A call sees the clauses of the generation in which it began.
using Generation = std::uint64_t;

struct SourceLine {
  Atom file = "user"_atom;
  std::uint32_t line = 0;  ///< 0 when it came from no file.
  Atom label = nil_atom;   ///< For code that was made from a rule, what messages call that.

  /// `File:Line`
  Term as_term(Heap& heap) const { return heap.compound(":"_atom, {file, Term::count(line)}); }
};

/// What an index knows of an argument: its functor, or the constant itself. Terms with different
/// keys do not unify. A variable has `Term::none()`.
Term boxed_key(std::span<const Term> box);
inline Term key_of(Term term) {
  switch (term.tag()) {
    case Tag::Structure:
      return *term.cell();
    case Tag::List:
      return Term::header(list_functor);
    case Tag::Box:
      return boxed_key(term.box_cells());
    default:
      return term.is_variable() ? Term::none() : term;
  }
}

/// The key of the term that stands at that place of a stored image.
Term key_in_image(std::span<const Term> image, std::size_t place);
/// In an image, the index of a pointer is the place of the cell that it points to.
inline std::size_t first_argument_in_image(Term compound) {
  return compound.index() + (compound.is_cons() ? 0 : 1);
}

/// A clause's place in one chain.
struct Link {
  Clause* clause;
  Link* next;
  Link* previous;
};

struct Clause {
  static constexpr Generation never = std::numeric_limits<Generation>::max();
  /// For so many arguments the keys are kept at hand.
  static constexpr std::size_t quick_keys = 4;

  struct Parts {
    Term head;
    Term body;
  };

  Clause(Parts parts, Module& body_module, SourceLine origin, Heap& heap);
  Clause(StoredTerm fact, std::span<const Term> own_keys, Module& body_module, SourceLine origin);

  [[nodiscard]] bool is_visible(Generation generation) const {
    return born <= generation && generation < died;
  }
  [[nodiscard]] bool is_erased() const { return died != never; }
  [[nodiscard]] bool is_compiled() const { return !code.instructions.empty(); }
  /// The key of any argument of the head.
  [[nodiscard]] Term key(std::size_t place) const;
  /// A new copy.
  [[nodiscard]] Parts restore(Heap& heap) const;

  Generation born = 0;
  Generation died = never;
  std::array<Term, quick_keys> keys{};
  /// For the first two chains that it is in, so that most links take no memory of their own.
  std::array<Link, 2> links{};
  Code code;  ///< Empty until it is needed.
  Predicate* predicate = nullptr;
  Module* module;  ///< Where the goals of its body are looked up.
  SourceLine source;
  std::uint32_t note = 0;  ///< For the `ClauseWatcher` of its predicate.
  bool is_fact;
  std::uint8_t uncompiled_runs = 0;
  bool is_in_switch = false;  ///< Then it is never freed.
  StoredTerm stored;          ///< The head of a fact, or `Head :- Body`.
};

}  // namespace culprit::prolog
