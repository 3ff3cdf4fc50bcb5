/// Constraint Handling Rules, as an extension of the Prolog engine.
#pragma once

#include "chr/program.hpp"
#include "chr/store.hpp"

namespace culprit::chr {

class Chr : public prolog::Extension {
 public:
  explicit Chr(Engine& engine);

  Symbol& declare(prolog::Module& module, Functor functor);
  /// Declares an assumption (see `Symbol`), which is posted by calling `entry`.
  Symbol& declare_assumption(prolog::Module& module, Functor functor, Atom entry);
  Program& program() { return program_; }
  Store& store() { return store_; }

  bool switch_on(std::string_view name) override;
  bool take_clause(Term clause, prolog::Module& module) override;
  void finish_file() override;
  void wake(Term attribute, Term value, std::vector<Term>& goals) override;

 private:
  void define_builtins();
  bool take_declaration(Term declaration, prolog::Module& module);
  void recompile();
  /// A list of the constraints in the store that may unify with `pattern`.
  Term constraints_like(Term pattern);

  Engine& engine_;
  Program program_;
  Store store_;
  bool is_on_ = false;
  bool has_changed_ = false;
  std::size_t checked_rules_ = 0;
  std::vector<prolog::Predicate*> compiled_;
  /// A root. While a guard runs it is not `none`, and bindings wake no constraint.
  Term guard_lock_ = Term::none();
};

}  // namespace culprit::chr
