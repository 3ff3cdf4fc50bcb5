/// A predicate written in C++.
#pragma once

#include <functional>

#include "prolog/term/term.hpp"

namespace culprit::prolog {

class Engine;

/// The arguments of a call, dereferenced.
using Args = const Term*;

struct Builtin {
  enum class Kind : std::uint8_t {
    Called,  ///< May leave a choice point, run queries and change the database.
    Inline,  ///< Does none of that, and so may run in the middle of a clause.
    Test,    ///< Does not even bind a variable, and so needs no choice point as a condition.
    /// A test whose first argument is a new variable. It never sees that, and gives its value by
    /// `Machine::give`. Only for generated code, as it cannot be called in another way.
    Function,
  };

  std::function<bool(Engine&, Args)> run;
  Kind kind = Kind::Called;
  Functor functor{};
  /// A `Function` that does the same, for where the first argument is a new variable.
  const Builtin* as_function = nullptr;
};

}  // namespace culprit::prolog
