/// The declarations that make a Prolog and CHR program an abductive theory.
#pragma once

#include <map>

#include "abduction/problem.hpp"
#include "chr/chr.hpp"

namespace culprit::abduction {

using prolog::Engine;
using prolog::operator""_atom;

enum class Role : std::uint8_t {
  Abducible,       ///< Assumed once, for all observations.
  PerObservation,  ///< Assumed anew in each observation.
  Observable,      ///< Given by each observation.
};

class Tables;

/// All three roles are CHR assumptions, so that integrity constraints are CHR rules over them
/// and a theory also runs as plain Prolog.
class Theory : public prolog::Extension {
 public:
  Theory(Engine& engine, chr::Chr& chr);
  /// Installs Pfc, CHR and this in a new engine.
  static Theory& install(Engine& engine);

  Engine& engine() { return engine_; }
  chr::Chr& chr() { return chr_; }
  [[nodiscard]] std::optional<Role> role_of(Functor functor) const;
  /// Is an explanation of `problem` to list this ground atom?
  [[nodiscard]] bool is_minimised(Term atom, const Problem& problem) const;
  /// From `abducible_cost/2`, else from `abducible_prior/2`, else 1. Nothing if its prior is 0.
  std::optional<Cost> cost_of(Term atom);

  /// Runs a goal of one of this layer's Prolog modules. Throws `Unsupported` if that refuses.
  bool run(std::string_view module, Term goal);

  /// What the built-ins work on while an engine runs.
  Tables* tables = nullptr;
  std::function<void(Term)> on_explanation;

  bool take_clause(Term clause, prolog::Module& module) override;

 private:
  void declare(Functor functor, Role role, prolog::Module& module);
  void define_builtins();
  Term describe();

  Engine& engine_;
  chr::Chr& chr_;
  std::map<Functor, Role> roles_;
};

}  // namespace culprit::abduction
