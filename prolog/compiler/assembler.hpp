/// Collects the instructions of a clause, and keeps track of where each variable is.
#pragma once

#include <optional>
#include <vector>

#include "prolog/compiler/goal_tree.hpp"
#include "prolog/compiler/instruction.hpp"

namespace culprit::prolog {

/// The jumps that wait for one place in the code. A test that is given none backtracks.
using Label = std::vector<std::size_t>;

/// A variable stays in a register until a call would destroy it. Only then is it saved, and only
/// then does the clause get a frame, so a path without calls has neither cost.
class Assembler {
 public:
  /// What is known at one point of one path through the clause.
  struct State {
    struct Home {
      std::optional<Register> reg;
      std::optional<std::uint32_t> slot;
    };
    /// An argument register holds a variable by its number, or one of these.
    static constexpr std::size_t vacant = SIZE_MAX;
    static constexpr std::size_t reserved = SIZE_MAX - 1;

    std::vector<Home> homes;
    std::vector<std::size_t> owners;
    std::size_t next_register = 0;
    std::uint32_t next_slot = 0;
    bool has_frame = false;
    bool before_calls = true;  ///< The machine still knows the clause's cut level.
    bool may_have_woken = false;
  };

  explicit Assembler(const GoalTree& tree);

  Instruction& emit(Op op, std::size_t a = 0, std::size_t b = 0);
  /// An instruction that goes to `on_failure`.
  Instruction& emit_test(Op op, std::size_t a, Label* on_failure);
  void emit_operands(std::span<const Register> registers);
  /// An instruction that a continuation follows, with the map of the slots in `live`.
  Instruction& emit_with_map(Op op, const VariableSet& live);
  void place(const Label& label);
  const StoredTerm* keep(std::unique_ptr<StoredTerm> term);
  /// To be called before each instruction that takes heap cells.
  void need_heap(std::size_t cells);

  State& state() { return state_; }
  [[nodiscard]] bool is_known(std::size_t variable) const;
  [[nodiscard]] bool is_void(std::size_t variable) const { return use_counts_[variable] == 1; }
  [[nodiscard]] const State::Home& home(std::size_t variable) const {
    return state_.homes[variable];
  }
  /// Registers of variables outside `live` may be reused. Null keeps them all.
  void set_live(const VariableSet* live) { live_ = live; }

  Register temporary();
  /// A register for values that are never read.
  [[nodiscard]] Register scrap() const { return static_cast<Register>(state_.owners.size()); }
  /// A register for a new variable: the one in which a call will want it, if that is free.
  Register define(std::size_t variable);
  void define_in(std::size_t variable, Register reg);
  /// The register of a known variable, which is loaded if need be.
  Register load(std::size_t variable);
  void load_into(std::size_t variable, Register reg);

  /// Makes a frame, and saves there the known variables of `variables`.
  void save(const VariableSet& variables);
  /// After a call, or at a choice point's alternative.
  void forget_registers();
  /// Lets woken goals run here, if a binding since the last call may have woken any.
  void wake(const VariableSet& live);
  /// A unification as the last test of a condition. It needs no choice point unless goals wake.
  void test_unification(Register left, Register right, const VariableSet& live, Label& on_failure);
  void leave_frame();

  Code finish();
  [[nodiscard]] std::size_t registers_used() const { return registers_used_; }

 private:
  void note_preferences(const Sequence& goals);
  /// Emits `op`, which makes the clause wait, and the `Resume` that brings back the registers of
  /// `live`, and `registers`. Gives the place of `op`.
  std::size_t emit_suspension(Op op, const VariableSet& live, std::vector<Register> registers);
  [[nodiscard]] bool is_free(std::size_t reg) const;

  Code code_;
  /// What only runs when goals have woken. It will follow the clause's last instruction.
  struct Aside {
    std::size_t wake;
    std::vector<Instruction> instructions;
  };
  std::vector<Aside> asides_;
  State state_;
  const std::vector<std::size_t>& use_counts_;
  std::vector<std::optional<Register>> preferences_;
  const VariableSet* live_ = nullptr;
  std::size_t unreserved_cells_ = 0;
  std::size_t registers_used_ = 0;
  std::uint32_t frame_size_ = 0;
};

}  // namespace culprit::prolog
