/// A ground program as clauses: one template, of which each observation gets a copy.
#pragma once

#include <algorithm>
#include <vector>

#include "abduction/compiled/cnf.hpp"
#include "abduction/ground/grounder.hpp"

namespace culprit::abduction {

enum class Scope : std::uint8_t {
  Shared,    ///< One variable for all observations.
  Local,     ///< A new one for each.
  Observed,  ///< A constant in each.
};

/// Atoms that depend on each other. Clauses alone would let them support one another in a circle.
struct Recursion {
  struct Atom {
    Literal literal;
    std::vector<std::size_t> rules{};
    std::vector<std::size_t> uses{};  ///< The rules that have it among their inner conditions.
  };
  struct Rule {
    std::size_t head;
    Literal body;                    ///< Implies all the conditions.
    Literal outer;                   ///< Implies those that are not of this recursion.
    std::vector<std::size_t> inner;  ///< The others.
  };

  std::vector<Atom> atoms;
  std::vector<Rule> rules;
};

struct Encoding {
  std::vector<Scope> scopes{Scope::Shared};  ///< By variable.
  Cnf clauses;
  std::vector<Recursion> recursions;  ///< Those whose truth is relied on.
  std::vector<Literal> hypotheses;    ///< As in the ground program.
  /// Only for proofs: every atom that is assumed or observed.
  std::vector<std::pair<AtomId, Literal>> premises;
  /// The observed variables that are true, for each observation. The others are false.
  std::vector<std::vector<Literal>> observations;

  /// Is the clause the same in every observation?
  [[nodiscard]] bool is_shared(Cnf::Clause clause) const {
    return std::ranges::all_of(
        clause, [&](Literal literal) { return scopes[literal.variable()] == Scope::Shared; });
  }
};

/// Clark's completion (1978), in only the directions that are needed (Plaisted and Greenbaum,
/// 1986), and with a variable for a derived atom only where that makes it smaller.
Encoding encode(const Grounding& grounding);

}  // namespace culprit::abduction
