/// `--facts NAME=FILE`: the rows of a table as the facts of a predicate.
#pragma once

#include "abduction/theory.hpp"

namespace culprit::abduce {

struct FactTable {
  std::string name;
  std::string file;
};

/// Throws `InputError`, about this option, unless `name` is a plain name for a predicate.
void check_fact_name(std::string_view name, std::string_view option);
/// Takes `NAME=FILE` apart. Throws `InputError` if it is not of that form.
FactTable fact_table_in(std::string_view option);

/// Adds a fact to `user` for each row below the header, and gives the predicate. A cell becomes a
/// number or an atom, and is never read as Prolog. Throws `InputError`.
prolog::Functor load_facts(const FactTable& table, prolog::Engine& engine);

/// Warns if no rule, declaration or part of the query names the predicate of a table.
void warn_if_unused(const FactTable& table, prolog::Functor predicate, std::string_view query,
                    abduction::Theory& theory);

}  // namespace culprit::abduce
