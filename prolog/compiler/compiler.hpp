/// Compiles one clause for the machine.
#pragma once

#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/database/database.hpp"

namespace culprit::prolog {

/// Fills in `clause.code`, and gives the number of registers that it uses. Leaves the heap as it
/// was.
std::size_t compile(Clause& clause, Database& database, const Evaluator& evaluator, Heap& heap,
                    bool checks_occurs);

}  // namespace culprit::prolog
