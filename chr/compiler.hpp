/// Compiles rules to clauses for the Prolog machine.
#pragma once

#include <vector>

#include "chr/program.hpp"
#include "chr/store.hpp"

namespace culprit::chr {

/// Adds the clauses to the database, and gives the predicates by which a constraint enters or
/// wakes. Only those are to be erased for a new compilation, as the others may still be running.
///
/// Each occurrence becomes one predicate that matches the active constraint, and one for each
/// partner. All of them go on by last calls and choose by tests, so the search for partners needs
/// neither frames nor choice points. A body is compiled in place, and may do all that Prolog can.
std::vector<prolog::Predicate*> compile(Program& program, Store& store, Engine& engine);

/// Gives each constraint a way in that calls `'$chr_compile'`, and then starts again.
std::vector<prolog::Predicate*> put_off(const Program& program, Engine& engine);

}  // namespace culprit::chr
