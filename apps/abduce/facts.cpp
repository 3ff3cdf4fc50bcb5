#include "apps/abduce/facts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/data/place.hpp"
#include "apps/data/table.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/reader.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::abduce {
namespace {

using prolog::Term;

bool is_plain_name(std::string_view name) {
  return !name.empty() && name.front() >= 'a' && name.front() <= 'z' &&
         std::ranges::all_of(
             name, [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; });
}

prolog::Predicate& predicate_for(const FactTable& table, prolog::Functor functor,
                                 prolog::Engine& engine) {
  try {
    prolog::Predicate& predicate = engine.database().definable(engine.database().user(), functor);
    predicate.is_dynamic = true;
    predicate.define();
    return predicate;
  } catch (const prolog::Fault&) {
    throw InputError(fmt::format("--facts: {} is built in. Give the rows of {} another name.",
                                 prolog::indicator_text(functor, engine.syntax()), table.file));
  }
}

Term term_for(const data::Table::Cell& cell, const data::Place& place, prolog::Engine& engine) {
  if (!cell.is_number) {
    return engine.atom(cell.text);
  }
  const std::optional<Term> number = prolog::parse_number(cell.text, engine.heap());
  if (!number) {
    place.refuse(fmt::format("the number {} is out of range.", data::in_quotes(cell.text)));
  }
  return *number;
}

/// Whether the body of a clause or any part of a CHR rule passes `test`.
bool any_rule_has(abduction::Theory& theory, const std::function<bool(Term)>& test) {
  prolog::Engine& engine = theory.engine();
  for (prolog::Module& module : engine.database().modules()) {
    for (prolog::Predicate& predicate : module.predicates()) {
      if (module.is_library || !predicate.has_rules()) {
        continue;  // A walk over a table of facts would also make it take much more memory.
      }
      for (auto cursor = predicate.all_clauses(engine.database().generation());
           !cursor.is_done();) {
        const prolog::Checkpoint checkpoint(engine);
        if (prolog::any_subterm(cursor.take().restore(engine.heap()).body, test)) {
          return true;
        }
      }
    }
  }
  const prolog::Checkpoint checkpoint(engine);
  return std::ranges::any_of(theory.chr().program().rules, [&](const chr::SourceRule& rule) {
    return prolog::any_subterm(rule.clause.restore(engine.heap()), test);
  });
}

bool query_has(std::string_view query, prolog::Engine& engine,
               const std::function<bool(Term)>& test) {
  const prolog::Checkpoint checkpoint(engine);
  try {
    return prolog::any_subterm(engine.parse(query), test);
  } catch (const prolog::SyntaxError&) {
    return true;  // That is reported when the query is put.
  }
}

}  // namespace

void check_fact_name(std::string_view name, std::string_view option) {
  if (!is_plain_name(name)) {
    throw InputError(fmt::format(
        "{}: the name {} must start in lower case, and have only letters, digits and _.", option,
        data::in_quotes(name)));
  }
}

FactTable fact_table_in(std::string_view option) {
  const std::size_t mark = option.find('=');
  if (mark == std::string_view::npos || mark + 1 == option.size()) {
    throw InputError(fmt::format("--facts: {} is not NAME=FILE, such as finding=ward.csv.",
                                 data::in_quotes(option)));
  }
  check_fact_name(option.substr(0, mark), "--facts");
  return {std::string(option.substr(0, mark)), std::string(option.substr(mark + 1))};
}

prolog::Functor load_facts(const FactTable& table, prolog::Engine& engine) {
  const Warn warn = [&](const std::string& message) { engine.streams().report(message); };
  const data::Table content = data::parse_table(read_text_file(table.file, warn), table.file, warn);
  const prolog::Functor functor{engine.atom(table.name),
                                static_cast<std::uint32_t>(content.header.size())};
  prolog::Predicate& predicate = predicate_for(table, functor, engine);
  const prolog::Atom file = engine.atom(table.file);
  std::vector<Term> values;
  for (const auto& [line, cells] : content.rows) {
    const prolog::Checkpoint checkpoint(engine);
    const data::Place place = data::Place::at_line(table.file, line);
    values.clear();
    for (const data::Table::Cell& cell : cells) {
      values.push_back(term_for(cell, place, engine));
    }
    const Term fact = engine.heap().compound(functor.name, values);
    engine.database().add({predicate, engine.database().user(), {fact, engine.atom("true")}},
                          prolog::End::Back, {file, static_cast<std::uint32_t>(line)},
                          engine.heap());
  }
  if (content.rows.empty()) {
    warn(data::Place{table.file}.warning("there are no rows below the header."));
  }
  return functor;
}

void warn_if_unused(const FactTable& table, prolog::Functor predicate, std::string_view query,
                    abduction::Theory& theory) {
  const bool is_hook =
      predicate.arity == 2 && (table.name == "abducible_cost" || table.name == "abducible_prior");
  const auto names_it = [&](Term part) {
    return part.is_callable() && part.name() == predicate.name &&
           (part.is_atom() || part.arity() == predicate.arity);
  };
  if (!is_hook && !theory.role_of(predicate) && !query_has(query, theory.engine(), names_it) &&
      !any_rule_has(theory, names_it)) {
    theory.engine().streams().report(data::Place{table.file}.warning(
        fmt::format("its {0} columns give facts of {1}/{0}, which no rule uses.", predicate.arity,
                    table.name)));
  }
}

}  // namespace culprit::abduce
