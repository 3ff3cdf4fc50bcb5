/// Questions about whole terms. None of them recurses, and all end on cyclic terms.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "prolog/term/atom_table.hpp"
#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// The standard order: negative, zero or positive.
int compare(Term left, Term right, const AtomTable& atoms);
/// `==/2`.
bool identical(Term left, Term right);
/// Are both boxes, with the same contents?
bool same_box(Term left, Term right);

/// The leftmost unbound variable, or `Term::none()`.
Term first_variable(Term term);
inline bool is_ground(Term term) { return first_variable(term).is_none(); }
/// The distinct unbound variables, from the left.
std::vector<Term> variables_of(Term term);
bool occurs_in(Term variable, Term term);
bool is_acyclic(Term term);
/// Has the term more than `count` subterms? Looks at no more than that.
bool is_larger_than(Term term, std::size_t count);

/// A hash that identical terms share, or nothing if the term has a variable.
std::optional<std::uint64_t> ground_hash(Term term);
inline std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word ^ (word >> 32)) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 29);
}
/// Of the cells as they stand, such as a stored image.
inline std::uint64_t hash_cells(std::span<const Term> cells) {
  std::uint64_t hash = 0;
  for (const Term cell : cells) {
    hash = mix_hash(hash, cell.bits());
  }
  return hash;
}

struct ListShape {
  std::size_t length;
  Term tail;  ///< What follows the last element; a list cell if the list is cyclic.
};
ListShape list_shape(Term list);
/// Throws unless `list` is a proper list.
std::size_t list_length(Term list);
/// The dereferenced elements. Throws unless `list` is a proper list.
std::vector<Term> list_items(Term list);
/// The leaves of a nest of `name/2`, from the left: the goals of a conjunction, say.
std::vector<Term> operands_of(Term term, Atom name);

}  // namespace culprit::prolog
