#include "apps/investigation/model_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "apps/data/place.hpp"
#include "base/spelling.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/reader.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::investigation {
namespace {

using prolog::Term;

std::uint32_t name_count_of(Term goal, std::span<const Naming> namings, prolog::Engine& engine) {
  for (const Naming& naming : namings) {
    if (goal.is(engine.atom(naming.predicate), naming.arity)) {
      return naming.name_count;
    }
  }
  return 0;
}

/// A file may change its operators or skip text, so that not all of it reads a second time.
std::optional<Term> next_readable(prolog::Reader& reader) {
  while (true) {
    try {
      return reader.next();
    } catch (const prolog::SyntaxError&) {
      continue;
    }
  }
}

}  // namespace

void ModelNames::learn(Term fact) {
  prolog::any_subterm(fact, [&](Term part) {
    if (part.is_atom()) {
      known_.insert(part);
    }
    return false;
  });
}

void ModelNames::read_uses(const std::string& file, std::span<const Naming> namings,
                           prolog::Engine& engine, std::vector<Use>& uses) {
  const std::string text = read_text_file(file);
  prolog::Reader reader(text, engine.syntax(), engine.heap());
  std::size_t line = 1;
  std::size_t counted = 0;
  while (const std::optional<Term> clause = next_readable(reader)) {
    for (; counted < reader.start(); ++counted) {
      line += text[counted] == '\n' ? 1 : 0;
    }
    // A rule whose body has faulty(X) may introduce the component X, so X counts as known.
    const bool may_assume =
        clause->is(engine.atom(":-"), 2) && clause->arg(0) != engine.atom("ic_violated");
    const Term goals = may_assume ? clause->arg(1) : Term(prolog::nil_atom);
    prolog::any_subterm(goals, [&](Term part) {
      if (part.is(engine.atom("faulty"), 1)) {
        learn(part);
      }
      return false;
    });
    prolog::any_subterm(*clause, [&](Term part) {
      const std::uint32_t names = name_count_of(part, namings, engine);
      for (std::size_t place = 0; part.is_compound() && place < part.arity(); ++place) {
        const Term arg = part.arg(place);
        if (place < names && !arg.is_variable() && !arg.is_compound()) {
          uses.push_back({data::Place::at_line(file, line).text, {arg, engine.heap()}});
        } else if (arg.is_atom()) {
          known_.insert(arg);
        }
      }
      return false;
    });
  }
}

std::string ModelNames::hint_for(Term name, prolog::Engine& engine) const {
  std::vector<std::string> names;
  names.reserve(known_.size());
  for (const Term known : known_) {
    names.push_back(engine.name(known.atom()));
  }
  std::ranges::sort(names);
  const std::string_view nearest = nearest_name(prolog::write_term(name, engine.syntax()), names);
  return nearest.empty() ? ""
                         : fmt::format(" Did you mean {}?",
                                       prolog::quoted_text(engine.atom(nearest), engine.syntax()));
}

void ModelNames::warn_of_unknown(std::span<const std::string> files,
                                 std::span<const Naming> namings, prolog::Engine& engine) {
  const prolog::Checkpoint checkpoint(engine);
  std::vector<Use> uses;
  for (const std::string& file : files) {
    read_uses(file, namings, engine, uses);
  }
  for (const auto& [place, stored] : uses) {
    if (const Term name = stored.restore(engine.heap()); !known_.contains(name)) {
      engine.streams().report(data::Place{place}.warning(
          fmt::format("nothing in the model is called {}.{}",
                      prolog::quoted_text(name, engine.syntax()), hint_for(name, engine))));
    }
  }
}

}  // namespace culprit::investigation
