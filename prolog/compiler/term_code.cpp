#include "prolog/compiler/term_code.hpp"

#include <algorithm>

#include "prolog/arithmetic/functions.hpp"

namespace culprit::prolog {
namespace {

using State = Assembler::State;

/// Does it fit in one `Unify` instruction?
bool is_simple(Term term) { return !term.has_cell(); }

Op operation_for(Functor functor) {
  static constexpr std::array<std::pair<Atom, Op>, 7> quick{{{"+"_atom, Op::Add},
                                                             {"-"_atom, Op::Subtract},
                                                             {"*"_atom, Op::Multiply},
                                                             {"//"_atom, Op::Quotient},
                                                             {"mod"_atom, Op::Modulo},
                                                             {"/\\"_atom, Op::BitAnd},
                                                             {">>"_atom, Op::ShiftRight}}};
  for (const auto& [name, op] : quick) {
    if (functor == Functor{name, 2}) {
      return op;
    }
  }
  return Op::Apply;
}

}  // namespace

bool mentions(Term term, std::size_t variable) {
  bool found = false;
  for_each_variable(term, [&](std::size_t other) { found = found || other == variable; });
  return found;
}

void TermCode::get_head(Term head) {
  for (Register reg = 0; reg < static_cast<Register>(head.arity()); ++reg) {
    const Term arg = head.arg(reg);
    // The parts of an argument may take its register, unless they are built before it is read.
    out_.state().owners[reg] = checks_occurs_ ? State::reserved : State::vacant;
    if (!is_new(arg)) {
      get(arg, reg);
    } else if (!out_.is_void(number_of_variable(arg))) {
      out_.define_in(number_of_variable(arg), reg);
    }
    if (out_.state().owners[reg] == State::reserved) {
      out_.state().owners[reg] = State::vacant;
    }
  }
}

void TermCode::get(Term term, Register reg) {
  if (is_new(term)) {
    out_.emit(Op::Move, out_.define(number_of_variable(term)), reg);
    return;
  }
  out_.state().may_have_woken = true;
  if (term.is_compound() && !checks_occurs_) {
    out_.need_heap(1 + term.arity());
    out_.emit(term.is_cons() ? Op::GetList : Op::GetStructure, reg).term = *term.cell();
    get_arguments(term);
  } else if (term.is_atom() || term.is_small()) {
    out_.emit(Op::GetConstant, reg).term = term;
  } else {
    const Register other = put(term);
    out_.emit(Op::GetValue, reg, other);
  }
}

void TermCode::get_arguments(Term term, bool is_reading) {
  std::size_t count = term.arity();
  while (is_reading && count > 0 && is_numbered(term.arg(count - 1)) &&
         out_.is_void(number_of_variable(term.arg(count - 1)))) {
    --count;
  }
  std::vector<std::pair<Term, Register>> nested;
  for (std::size_t place = 0; place < count; ++place) {
    if (const Term arg = term.arg(place); is_simple(arg)) {
      unify_simple(arg);
    } else {
      nested.emplace_back(arg, out_.temporary());
      out_.emit(Op::UnifyVariable, nested.back().second);
    }
  }
  for (const auto& [arg, reg] : nested) {
    get(arg, reg);
  }
}

void TermCode::unify_simple(Term term) {
  if (!is_numbered(term)) {
    out_.emit(Op::UnifyConstant).term = term;
    return;
  }
  const std::size_t variable = number_of_variable(term);
  if (out_.is_void(variable)) {
    out_.emit(Op::UnifyVariable, out_.scrap());
  } else if (!out_.is_known(variable)) {
    out_.emit(Op::UnifyVariable, out_.define(variable));
  } else if (const auto slot = out_.home(variable).slot; slot && !out_.home(variable).reg) {
    out_.emit(Op::UnifySlot, 0, *slot);
  } else {
    const Register reg = out_.load(variable);
    out_.emit(Op::UnifyValue, reg);
  }
}

Register TermCode::put(Term term) {
  if (!is_numbered(term)) {
    const Register reg = out_.temporary();
    put_into(term, reg);
    return reg;
  }
  const std::size_t variable = number_of_variable(term);
  if (!out_.is_known(variable)) {
    out_.need_heap(1);
    out_.emit(Op::PutVariable, out_.define(variable));
  }
  return out_.load(variable);
}

/// Builds the compound arguments first, as the instructions for one compound must be in a row.
void TermCode::put_into(Term term, Register reg) {
  if (is_new(term)) {
    out_.need_heap(1);
    out_.emit(Op::PutVariable, reg);
    out_.define_in(number_of_variable(term), reg);
  } else if (is_numbered(term)) {
    out_.load_into(number_of_variable(term), reg);
  } else if (term.is_float()) {
    out_.emit(Op::PutFloat, reg).number = std::bit_cast<std::uint64_t>(term.floating());
  } else if (term.is_box()) {
    out_.emit(Op::PutStored, reg).stored = out_.keep(std::make_unique<StoredTerm>(term, heap_));
  } else if (!term.is_compound()) {
    out_.emit(Op::PutConstant, reg).term = term;
  } else {
    std::vector<Register> built(term.arity());
    for (std::size_t place = 0; place < built.size(); ++place) {
      built[place] = is_simple(term.arg(place)) ? 0 : put(term.arg(place));
    }
    out_.need_heap(1 + built.size());
    out_.emit(term.is_cons() ? Op::PutList : Op::PutStructure, reg).term = *term.cell();
    for (std::size_t place = 0; place < built.size(); ++place) {
      if (is_simple(term.arg(place))) {
        unify_simple(term.arg(place));
      } else {
        out_.emit(Op::UnifyValue, built[place]);
      }
    }
  }
}

void TermCode::put_arguments(const Goal& call) {
  for (Register reg = 0; reg < static_cast<Register>(call.term.arity()); ++reg) {
    const Term arg = call.term.arg(reg);
    if (!is_numbered(arg) || out_.home(number_of_variable(arg)).reg != reg) {
      vacate(reg, call);
      out_.state().owners[reg] = State::reserved;
      put_into(arg, reg);
      if (is_numbered(arg)) {
        out_.define_in(number_of_variable(arg), reg);
      }
    }
    out_.state().owners[reg] = State::reserved;
  }
}

/// Moves the variable in `reg` away, if it is still needed and has no other home.
void TermCode::vacate(Register reg, const Goal& call) {
  const std::size_t owner = out_.state().owners[reg];
  if (owner == State::vacant || out_.home(owner).reg != reg) {
    return;
  }
  const std::span<Term> rest = call.term.args().subspan(reg);
  const auto needs = [&](Term arg) { return mentions(arg, owner); };
  out_.state().homes[owner].reg.reset();
  if (!out_.home(owner).slot &&
      (call.live_after.contains(owner) || std::any_of(rest.begin(), rest.end(), needs))) {
    out_.state().owners[reg] = State::reserved;
    out_.emit(Op::Move, out_.define(owner), reg);
  }
}

void TermCode::unify(Term left, Term right) {
  if (is_new(right) || !is_numbered(left)) {
    std::swap(left, right);
  }
  if (is_new(left) && !mentions(right, number_of_variable(left))) {
    if (is_numbered(right)) {
      get(left, put(right));
    } else {
      put_into(right, out_.define(number_of_variable(left)));
    }
    return;
  }
  get(right, put(left));
}

Register TermCode::operand(Term expression) {
  if (!expression.is_callable() || evaluator_.find(expression.functor()) == nullptr) {
    return put(expression);
  }
  const Instruction last = computation(expression);
  const Register reg = out_.temporary();
  emit_into(last, reg);
  return reg;
}

Instruction TermCode::computation(Term expression) {
  const Function* function =
      expression.is_compound() ? evaluator_.find(expression.functor()) : nullptr;
  if (function == nullptr) {
    return {Op::Evaluate, 0, put(expression), {}};
  }
  Instruction last{operation_for(expression.functor()), 0, operand(expression.arg(0)), {}};
  const Term second = expression.arity() == 2 ? expression.arg(1) : Term::integer(0);
  if ((last.op == Op::Add || last.op == Op::Subtract) && second.is_small()) {
    last.op = last.op == Op::Add ? Op::AddSmall : Op::SubtractSmall;
    last.term = second;
  } else if (function->name == "abs") {
    last.op = Op::Absolute;
    last.function = function;
  } else {
    last.b |= std::uint32_t{operand(second)} << 16;
    last.function = function;
  }
  return last;
}

void TermCode::emit_into(Instruction instruction, Register target) {
  instruction.a = target;
  out_.emit(instruction.op) = instruction;
}

void TermCode::assign(Term result, Term expression, const VariableSet& live_after) {
  const Instruction last = computation(expression);
  if (is_new(result)) {
    out_.set_live(&live_after);  // The result may take the register of an operand.
    emit_into(last, out_.define(number_of_variable(result)));
  } else {
    const Register reg = out_.temporary();
    emit_into(last, reg);
    get(result, reg);
  }
}

}  // namespace culprit::prolog
