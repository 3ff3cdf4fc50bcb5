#include "prolog/compiler/assembler.hpp"

#include <algorithm>

#include "prolog/compiler/fusion.hpp"
#include "prolog/term/fault.hpp"

namespace culprit::prolog {

Assembler::Assembler(const GoalTree& tree)
    : use_counts_(tree.use_counts), preferences_(tree.use_counts.size()) {
  code_.instructions.reserve(64);
  state_.homes.resize(use_counts_.size());
  state_.owners.assign(tree.head.arity(), State::reserved);
  note_preferences(tree.body);
  state_.next_register = registers_used_ = scrap() + std::size_t{1};
}

void Assembler::note_preferences(const Sequence& goals) {
  for (const Goal& goal : goals) {
    for (const Sequence* part : {&goal.condition, &goal.then, &goal.otherwise}) {
      note_preferences(*part);
    }
    if (goal.kind != Goal::Kind::Simple) {
      continue;
    }
    const std::size_t arity = goal.term.arity();
    if (arity > max_predicate_arity) {
      representation_error("max_procedure_arity");
    }
    state_.owners.resize(std::max(state_.owners.size(), arity), State::vacant);
    for (std::size_t place = 0; goal.is_call && place < arity; ++place) {
      if (const Term arg = goal.term.arg(place); is_numbered(arg)) {
        auto& preference = preferences_[number_of_variable(arg)];
        preference = preference.value_or(static_cast<Register>(place));
      }
    }
  }
}

Instruction& Assembler::emit(Op op, std::size_t a, std::size_t b) {
  return code_.instructions.emplace_back(
      Instruction{op, static_cast<std::uint16_t>(a), static_cast<std::uint32_t>(b), {}});
}

Instruction& Assembler::emit_test(Op op, std::size_t a, Label* on_failure) {
  if (on_failure != nullptr) {
    on_failure->push_back(code_.instructions.size());
  }
  return emit(op, a);
}

void Assembler::place(const Label& label) {
  for (const std::size_t jump : label) {
    code_.instructions[jump].b = static_cast<std::uint32_t>(code_.instructions.size() - jump);
  }
}

void Assembler::emit_operands(std::span<const Register> registers) {
  for (std::size_t first = 0; first < registers.size(); first += 4) {
    const std::size_t count = std::min<std::size_t>(4, registers.size() - first);
    std::array<Register, 4> group{};
    std::copy_n(&registers[first], count, group.begin());
    emit(Op::Operand).registers = group;
  }
}

Instruction& Assembler::emit_with_map(Op op, const VariableSet& live) {
  absl::InlinedVector<std::uint32_t, 2> words(state_.next_slot / 32 + 1);
  live.for_each([&](std::size_t variable) {
    if (const auto slot = home(variable).slot) {
      words[*slot / 32] |= 1U << *slot % 32;
    }
  });
  for (std::size_t word = words.size() - 1; word > 0; --word) {
    emit(Op::LiveSlots, 0, words[word]);
  }
  return emit(op, words.size() - 1, words[0]);
}

const StoredTerm* Assembler::keep(std::unique_ptr<StoredTerm> term) {
  return code_.terms.emplace_front(std::move(term)).get();
}

void Assembler::need_heap(std::size_t cells) {
  // A jump may pass over a `Reserve`, so once there has been one, every allocation gets its own.
  unreserved_cells_ += cells;
  if (unreserved_cells_ > Heap::slack / 2) {
    emit(Op::Reserve, 0, cells);
  }
}

bool Assembler::is_known(std::size_t variable) const {
  return home(variable).reg || home(variable).slot ||
         (variable == GoalTree::clause_level && state_.before_calls);
}

Register Assembler::temporary() {
  if (state_.next_register == register_count) {
    representation_error("clause_size");
  }
  registers_used_ = std::max(registers_used_, state_.next_register + 1);
  return static_cast<Register>(state_.next_register++);
}

bool Assembler::is_free(std::size_t reg) const {
  const std::size_t owner = state_.owners[reg];
  return owner == State::vacant ||
         (owner != State::reserved && live_ != nullptr && !live_->contains(owner));
}

Register Assembler::define(std::size_t variable) {
  const auto preference = preferences_[variable];
  const Register reg = preference && is_free(*preference) ? *preference : temporary();
  define_in(variable, reg);
  return reg;
}

void Assembler::define_in(std::size_t variable, Register reg) {
  state_.homes[variable].reg = reg;
  if (reg < state_.owners.size()) {
    state_.owners[reg] = variable;
  }
}

Register Assembler::load(std::size_t variable) {
  if (!home(variable).reg) {
    const Register reg = temporary();
    load_into(variable, reg);
    define_in(variable, reg);
  }
  return *home(variable).reg;
}

void Assembler::load_into(std::size_t variable, Register reg) {
  const State::Home& from = home(variable);
  if (from.reg) {
    if (*from.reg != reg) {
      emit(Op::Move, reg, *from.reg);
    }
  } else if (from.slot) {
    emit(Op::Load, reg, *from.slot);
  } else {
    emit(Op::GetLevel, reg);
  }
}

void Assembler::save(const VariableSet& variables) {
  if (!std::exchange(state_.has_frame, true)) {
    emit(Op::Allocate);
  }
  absl::InlinedVector<Register, 16> registers;
  const std::uint32_t first_slot = state_.next_slot;
  variables.for_each([&](std::size_t variable) {
    if (!home(variable).slot && is_known(variable)) {
      registers.push_back(load(variable));
      state_.homes[variable].slot = state_.next_slot++;
    }
  });
  frame_size_ = std::max(frame_size_, state_.next_slot);
  const std::size_t first_save = code_.instructions.size();
  emit_operands(registers);
  for (std::size_t done = 0; done < registers.size(); done += 4) {
    Instruction& save = code_.instructions[first_save + done / 4];
    save.op = Op::Save;
    save.a = static_cast<std::uint16_t>(std::min<std::size_t>(4, registers.size() - done));
    save.b = first_slot + static_cast<std::uint32_t>(done);
  }
}

void Assembler::forget_registers() {
  for (State::Home& home : state_.homes) {
    home.reg.reset();
  }
  std::fill(state_.owners.begin(), state_.owners.end(), State::vacant);
  state_.next_register = scrap() + std::size_t{1};
  state_.before_calls = false;
  state_.may_have_woken = false;
}

std::size_t Assembler::emit_suspension(Op op, const VariableSet& live,
                                       std::vector<Register> registers) {
  live.for_each([&](std::size_t variable) {
    if (const auto reg = home(variable).reg) {
      registers.push_back(*reg);
    }
  });
  emit_with_map(op, live);
  const std::size_t place = code_.instructions.size() - 1;
  emit(Op::LiveSlots, every_slot);
  emit(Op::Resume, registers.size(), state_.has_frame ? 1 : 0);
  emit_operands(registers);
  return place;
}

void Assembler::wake(const VariableSet& live) {
  if (std::exchange(state_.may_have_woken, false)) {
    std::vector<Instruction>& code = code_.instructions;
    emit(Op::Wake);
    const std::size_t next = code.size();
    emit_suspension(Op::Suspend, live, {});
    const std::span<const Instruction> aside = std::span(code).subspan(next);
    asides_.push_back({next - 1, {aside.begin(), aside.end()}});
    code.resize(next);
  }
}

void Assembler::test_unification(Register left, Register right, const VariableSet& live,
                                 Label& on_failure) {
  const std::size_t first = code_.instructions.size();
  emit_test(Op::Unifies, left, &on_failure);
  const Register answer = temporary();
  const std::size_t aside = emit_suspension(Op::UnifyAside, live, {answer});
  code_.instructions[aside].registers = {left, right, answer};
  emit_test(Op::HasTag, answer, &on_failure).number = 1U << static_cast<unsigned>(Tag::Atom);
  code_.instructions[first].registers = {right,
                                         static_cast<Register>(code_.instructions.size() - first)};
}

void Assembler::leave_frame() {
  if (state_.has_frame) {
    emit(Op::Deallocate);
  }
}

Code Assembler::finish() {
  for (Instruction& instruction : code_.instructions) {
    if (instruction.op == Op::Allocate) {
      instruction.b = frame_size_;
    }
  }
  fuse(code_.instructions);
  std::vector<Instruction>& code = code_.instructions;
  for (const Aside& aside : asides_) {
    code[aside.wake].b = static_cast<std::uint32_t>(code.size() - aside.wake);
    code.insert(code.end(), aside.instructions.begin(), aside.instructions.end());
    emit(Op::Jump, 0, aside.wake + 1 - code.size());
  }
  code_.instructions.shrink_to_fit();
  return std::move(code_);
}

}  // namespace culprit::prolog
