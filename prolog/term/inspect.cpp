#include "prolog/term/inspect.hpp"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "prolog/term/fault.hpp"
#include "prolog/term/number.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::prolog {
namespace {

enum class Rank { Variable, Number, String, Atom, Compound };

Rank rank_of(Term term) {
  if (term.is_variable()) {
    return Rank::Variable;
  }
  if (term.is_compound()) {
    return Rank::Compound;
  }
  if (term.is_atom()) {
    return Rank::Atom;
  }
  return term.is_string() ? Rank::String : Rank::Number;
}

template <typename T>
int order(const T& left, const T& right) {
  return left < right ? -1 : static_cast<int>(right < left);
}

/// Compares terms that are not both compounds with the same functor, atoms or small integers.
int compare_roots(Term left, Term right, const AtomTable& atoms) {
  const Rank rank = rank_of(left);
  if (rank != rank_of(right)) {
    return order(rank, rank_of(right));
  }
  switch (rank) {
    case Rank::Variable:
      return order(left.cell(), right.cell());
    case Rank::Number:
      return standard_order(number_of(left), number_of(right));
    case Rank::String:
      return left.string().compare(right.string());
    default:
      return left.arity() != right.arity() ? order(left.arity(), right.arity())
                                           : atoms.compare(left.name(), right.name());
  }
}

}  // namespace

int compare(Term left, Term right, const AtomTable& atoms) {
  return first_difference(
      left, right, [&](Term a, Term b) __attribute__((always_inline)) {
        if (a.is_small() && b.is_small()) {
          return order(a.small(), b.small());
        }
        return a.is_atom() && b.is_atom() ? atoms.compare(a.atom(), b.atom())
                                          : compare_roots(a, b, atoms);
      });
}

bool same_box(Term left, Term right) {
  if (!left.is_box() || !right.is_box() || *left.cell() != *right.cell()) {
    return false;
  }
  const std::span<Term> cells = left.box_cells();
  return std::equal(cells.begin(), cells.end(), right.cell());
}

bool identical(Term left, Term right) {
  return first_difference(left, right, [](Term a, Term b) { return same_box(a, b) ? 0 : 1; }) == 0;
}

Term first_variable(Term term) {
  Term found = Term::none();
  const bool any = any_subterm(term, [&](Term part) {
    found = part;
    return part.is_variable();
  });
  return any ? found : Term::none();
}

std::vector<Term> variables_of(Term term) {
  std::vector<Term> variables;
  absl::flat_hash_set<Term> seen;
  any_subterm(term, [&](Term part) {
    if (part.is_variable() && seen.insert(part).second) {
      variables.push_back(part);
    }
    return false;
  });
  return variables;
}

bool occurs_in(Term variable, Term term) {
  return any_subterm(term, [&](Term part) { return part == variable; });
}

bool is_larger_than(Term term, std::size_t count) {
  WalkStack<Term> compounds;
  std::size_t size = 1;
  for (term = term.deref(); term.is_compound(); term = compounds.pop()) {
    const std::span<const Term> args = term.args();
    size += args.size();
    if (size > count) {
      return true;
    }
    for (const Term arg : args) {
      if (const Term inner = arg.deref(); inner.is_compound()) {
        compounds.push(inner);
      }
    }
    if (compounds.empty()) {
      break;
    }
  }
  return size > count;
}

bool is_acyclic(Term term) {
  if (!is_larger_than(term, 10'000)) {
    return true;
  }
  struct Visit {
    Term term;
    std::size_t next;
  };
  std::vector<Visit> path{{term.deref(), 0}};
  absl::flat_hash_map<Term, bool> on_path{{term.deref(), true}};
  while (!path.empty()) {
    Visit& visit = path.back();
    if (visit.next == visit.term.arity()) {
      on_path[visit.term] = false;
      path.pop_back();
    } else if (const Term arg = visit.term.arg(visit.next++); arg.is_compound()) {
      const auto [entry, is_new] = on_path.emplace(arg, true);
      if (is_new) {
        path.push_back({arg, 0});
      } else if (entry->second) {
        return false;
      }
    }
  }
  return true;
}

std::optional<std::uint64_t> ground_hash(Term term) {
  // Only the first subterms count, because a long walk passes over those that are shared.
  std::size_t counted = 10'000;
  std::uint64_t hash = 0;
  const bool has_variable = any_subterm(term, [&](Term part) {
    if (counted == 0 || part.is_variable()) {
      return part.is_variable();
    }
    --counted;
    if (part.is_box()) {
      for (const Term word : part.box_cells()) {
        hash = mix_hash(hash, word.bits());
      }
    } else {
      hash = mix_hash(hash, (part.is_compound() ? Term::header(part.functor()) : part).bits());
    }
    return false;
  });
  return has_variable ? std::nullopt : std::optional(hash);
}

ListShape list_shape(Term list) {
  // Brent's cycle detection: the mark jumps ahead at each power of two.
  ListShape shape{0, list.deref()};
  Term mark = Term::none();
  while (shape.tail.is_cons() && shape.tail != mark) {
    if (std::has_single_bit(++shape.length)) {
      mark = shape.tail;
    }
    shape.tail = shape.tail.arg(1);
  }
  return shape;
}

std::size_t list_length(Term list) {
  const ListShape shape = list_shape(list);
  if (!shape.tail.is_nil()) {
    expected("list", shape.tail.is_variable() ? shape.tail : list.deref());
  }
  return shape.length;
}

std::vector<Term> list_items(Term list) {
  std::vector<Term> items;
  items.reserve(list_length(list));
  for (list = list.deref(); list.is_cons(); list = list.arg(1)) {
    items.push_back(list.arg(0));
  }
  return items;
}

std::vector<Term> operands_of(Term term, Atom name) {
  constexpr std::size_t suspiciously_many = 100'000;
  std::vector<Term> operands;
  WalkStack<Term> pending;
  pending.push(term.deref());
  for (std::size_t steps = 0; !pending.empty(); ++steps) {
    if (steps == suspiciously_many && !is_acyclic(term)) {
      type_error("acyclic_term", term);
    }
    const Term next = pending.pop();
    if (next.is(name, 2)) {
      pending.push(next.arg(1));
      pending.push(next.arg(0));
    } else {
      operands.push_back(next);
    }
  }
  return operands;
}

}  // namespace culprit::prolog
