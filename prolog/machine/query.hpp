/// How C++ code runs goals. Checkpoints and queries nest, and must end in reverse order.
#pragma once

#include <vector>

#include "prolog/machine/machine.hpp"

namespace culprit::prolog {

/// When it ends, the bindings and terms that were made during its life are gone.
class Checkpoint {
 public:
  explicit Checkpoint(Engine& engine);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

  /// Lets the bindings and terms stay.
  void keep() { is_kept_ = true; }

 private:
  friend class Query;

  Machine& machine_;
  Choice& barrier_;
  bool is_kept_ = false;
};

/// The answers of a goal, one by one. Terms made before the query stay valid throughout.
class Query {
 public:
  /// Runs in `user`, unless the goal is qualified.
  Query(Engine& engine, Term goal);
  Query(Engine& engine, Term goal, Module& module);
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;
  ~Query();

  /// Binds the goal's variables to the next answer. Throws `Thrown` for an exception that the
  /// goal does not catch; the query is then over.
  bool next();
  /// Could there be another answer?
  [[nodiscard]] bool has_choices() const;
  /// Lets the current answer stay after the query ends.
  void keep() { checkpoint_.keep(); }

 private:
  Engine& engine_;
  Machine& machine_;
  // A built-in may start a query in the middle of a clause, which must find all as it left it.
  std::vector<Term> outer_registers_;
  Choice* outer_base_;
  Choice* outer_cut_level_;
  const Builtin* outer_builtin_;
  Checkpoint checkpoint_;
  const Instruction* next_;
};

/// Runs `goal` to its first answer, and keeps that.
bool run_once(Engine& engine, Term goal);

}  // namespace culprit::prolog
