/// What is asked of the abduction layer, and what it answers.
#pragma once

#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "abduction/cost.hpp"
#include "prolog/term/stored_term.hpp"

namespace culprit::abduction {

using prolog::Functor;
using prolog::StoredTerm;
using prolog::Term;

enum class Method : std::uint8_t { Auto, Search, Compiled };

enum class Minimality : std::uint8_t {
  Subset,       ///< Explanations of which no proper subset is one.
  Cardinality,  ///< Of those, the ones with the fewest members.
  LeastCost,    ///< Of those, the ones with the least cost.
};

struct Selection {
  Minimality minimality = Minimality::Subset;
  std::size_t limit = 0;  ///< Only so many of the cheapest. 0 is all.
};

/// Its terms are on the engine's heap, and ground.
struct Problem {
  Term goal;
  /// The goal must hold in each. One is a list of facts of `observable` predicates.
  std::vector<std::vector<Term>> observations{};
  /// The abducibles that an explanation lists. The others are assumed freely. Empty stands for
  /// all that hold across observations.
  std::vector<Functor> minimised{};
  Selection selection{};
  Method method = Method::Auto;
  std::size_t ground_limit = 20'000'000;  ///< Atoms and literals in the ground program.
  std::stop_token stop{};
};

struct Explanation {
  std::vector<std::size_t> members;  ///< Places in `Answer::abducibles`, in rising order.
  Cost cost = 0;

  friend bool operator==(const Explanation&, const Explanation&) = default;
};

enum class Ending : std::uint8_t {
  Complete,  ///< The list holds every answer.
  Limited,   ///< There are more than the limit let through.
  Stopped,   ///< A stop was asked for, or memory ran out.
};

struct Answer {
  std::vector<StoredTerm> abducibles;     ///< In the standard order of terms.
  std::vector<Explanation> explanations;  ///< By cost, and then by members.
  Ending ending = Ending::Complete;
  /// False when it was stopped before it could rule out smaller explanations than those listed.
  bool is_proved_minimal = true;
  Method method = Method::Compiled;
};

/// The engine cannot do what the theory asks. The message names the predicate and the line.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace culprit::abduction
