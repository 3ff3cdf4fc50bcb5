#include "prolog/machine/query.hpp"

#include <algorithm>

#include "prolog/database/database.hpp"
#include "prolog/engine.hpp"

namespace culprit::prolog {

Checkpoint::Checkpoint(Engine& engine)
    : machine_(engine.machine()), barrier_(machine_.push_barrier()) {}

Checkpoint::~Checkpoint() {
  machine_.set_choice(&barrier_);
  if (!is_kept_) {
    machine_.restore();
  }
  machine_.frame_ = barrier_.frame;
  machine_.continuation_ = barrier_.continuation;
  machine_.set_choice(barrier_.previous);
}

Query::Query(Engine& engine, Term goal) : Query(engine, goal, engine.database().user()) {}

Query::Query(Engine& engine, Term goal, Module& module)
    : engine_(engine),
      machine_(engine.machine()),
      outer_base_(machine_.query_base_),
      outer_cut_level_(machine_.cut_level_),
      outer_builtin_(std::exchange(machine_.running_builtin_, nullptr)),
      checkpoint_(engine),
      next_(machine_.begin_query(goal, module)) {
  // Each level takes C++ stack, which has no limit that could be caught.
  constexpr std::size_t deepest_nesting = 500;
  if (machine_.query_depth_ == deepest_nesting) {
    resource_error("nested_queries");
  }
  if (outer_base_ != nullptr) {
    outer_registers_.assign(machine_.registers_.data(),
                            machine_.registers_.data() + machine_.registers_used_);
  }
  ++machine_.query_depth_;
  machine_.query_base_ = &checkpoint_.barrier_;
}

Query::~Query() {
  try {
    machine_.cut_to(&checkpoint_.barrier_);
    if (!machine_.cleanups_.empty()) {
      machine_.is_cleaning_up_ = true;
      Query(engine_, "true"_atom).next();  // Any call runs the waiting cleanup goals first.
    }
  } catch (const std::exception&) {
    machine_.cleanups_.clear();  // Nobody is left to tell.
  }
  if (std::exchange(machine_.is_cleaning_up_, false)) {
    machine_.heap_.ring();  // A stop may be waiting.
  }
  --machine_.query_depth_;
  machine_.query_base_ = outer_base_;
  machine_.cut_level_ = outer_cut_level_;
  machine_.running_builtin_ = outer_builtin_;
  std::copy(outer_registers_.begin(), outer_registers_.end(), machine_.registers_.begin());
}

bool Query::next() { return machine_.run(std::exchange(next_, Machine::backtrack_code())); }

bool Query::has_choices() const { return machine_.choice_ != &checkpoint_.barrier_; }

bool run_once(Engine& engine, Term goal) {
  Query query(engine, goal);
  const bool holds = query.next();
  if (holds) {
    query.keep();
  }
  return holds;
}

}  // namespace culprit::prolog
