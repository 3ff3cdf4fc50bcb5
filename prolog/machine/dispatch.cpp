/// The machine's inner loop. Each instruction jumps to the next one's label by itself, which
/// gives the processor one branch to predict for each.
#include <algorithm>
#include <cmath>

#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/arithmetic/functions.hpp"
#include "prolog/database/database.hpp"
#include "prolog/engine.hpp"
#include "prolog/machine/open_compound.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {
namespace {

constexpr Instruction retry_clause_stub{Op::RetryClause, 0, 0, {}};
constexpr Instruction discard_stub{Op::Discard, 0, 0, {}};

// Small integers are added and compared with their tags on.
constexpr auto integer_tag = static_cast<std::int64_t>(Tag::Integer);

std::int64_t raw(Term term) { return static_cast<std::int64_t>(term.bits()); }
Term cooked(std::int64_t bits) { return Term::from_bits(static_cast<std::uint64_t>(bits)); }
bool are_small(Term x, Term y) {
  return __builtin_expect((((x.bits() - integer_tag) | (y.bits() - integer_tag)) & 7) == 0, true);
}

/// The evaluator, for one call. Unless that throws, the instruction is then no longer at fault.
struct EvaluatorUse {
  Evaluator& evaluator;
  const Instruction*& running_instruction;

  template <typename Result>
  [[nodiscard]] Result finished(Result result) const {
    running_instruction = nullptr;
    return result;
  }
  [[nodiscard]] Term apply(const Function& function, Term x, Term y) const {
    return finished(evaluator.apply(function, x, y));
  }
  [[nodiscard]] Term evaluate(Term x) const { return finished(evaluator.evaluate(x)); }
  [[nodiscard]] std::partial_ordering compare(Term x, Term y) const {
    return finished(are_floats(x, y) ? float_of(x) <=> float_of(y) : evaluator.compare(x, y));
  }
};

inline void save_registers(const Instruction& save, const Term* x, Frame* frame) {
  Term* const slots = frame->slots() + save.b;
  const std::array<Register, 4> from = save.registers;
  const std::size_t count = save.a;
  slots[0] = x[from[0]];
  if (count > 1) {
    slots[1] = x[from[1]];
  }
  if (count > 2) {
    slots[2] = x[from[2]];
  }
  if (count > 3) {
    slots[3] = x[from[3]];
  }
}

inline bool is_identical(Term x, Term y) {
  return x == y || ((x.is_box() || have_same_functor(x, y)) && identical(x, y));
}

}  // namespace

[[gnu::always_inline]] inline bool Machine::run_builtin(const Instruction* instruction,
                                                        std::size_t first) {
  std::array<Term, max_inline_arity> args;
  const std::size_t count = instruction->a;
#pragma GCC unroll 8
  for (std::size_t place = first; place < max_inline_arity; ++place) {
    if (place >= count) {
      break;
    }
    args[place] = registers_[operand_register(instruction + 1, place)].deref();
  }
  running_builtin_ = instruction->builtin;
  running_instruction_ = instruction;
  const bool holds = instruction->builtin->run(engine_, args.data());
  running_builtin_ = nullptr;
  running_instruction_ = nullptr;
  return holds;
}

// Two more ways in which GCC would merge the jumps. They are not among this file's compiler
// options, because clang-tidy reads those and refuses these.
#if __has_cpp_attribute(gnu::optimize)
[[gnu::optimize("no-crossjumping", "no-tree-tail-merge")]]
#endif
// NOLINTNEXTLINE(readability-function-cognitive-complexity, readability-function-size)
bool Machine::dispatch(const Instruction* start) {
  static const std::array labels{&&move,
                                 &&load,
                                 &&save,
                                 &&put_variable,
                                 &&put_constant,
                                 &&put_float,
                                 &&put_stored,
                                 &&put_list,
                                 &&put_structure,
                                 &&get_value,
                                 &&get_constant,
                                 &&get_list,
                                 &&get_structure,
                                 &&get_template,
                                 &&unify_variable,
                                 &&unify_value,
                                 &&unify_slot,
                                 &&unify_constant,
                                 &&reserve,
                                 &&add,
                                 &&subtract,
                                 &&multiply,
                                 &&quotient,
                                 &&modulo,
                                 &&bit_and,
                                 &&shift_right,
                                 &&apply,
                                 &&add_small,
                                 &&subtract_small,
                                 &&absolute,
                                 &&evaluate,
                                 &&less,
                                 &&less_or_equal,
                                 &&equal,
                                 &&unequal,
                                 &&identical,
                                 &&different,
                                 &&unifies,
                                 &&has_tag,
                                 &&has_functor,
                                 &&builtin,
                                 &&builtin_value,
                                 &&nothing,
                                 &&allocate,
                                 &&deallocate,
                                 &&call,
                                 &&execute,
                                 &&proceed,
                                 &&nothing,
                                 &&jump,
                                 &&fail,
                                 &&try_else,
                                 &&trust_else,
                                 &&get_level,
                                 &&get_choice,
                                 &&cut,
                                 &&neck_cut,
                                 &&soft_cut,
                                 &&wake,
                                 &&suspend,
                                 &&unify_aside,
                                 &&resume,
                                 &&get_list_new_new_wake,
                                 &&get_list_new_new,
                                 &&get_list_old_new,
                                 &&get_list_old_old,
                                 &&put_list_old_old,
                                 &&unify_three_new,
                                 &&load_three,
                                 &&unify_two_new,
                                 &&unify_two_old,
                                 &&load_two,
                                 &&move_two,
                                 &&move_execute,
                                 &&allocate_save,
                                 &&save_call,
                                 &&deallocate_execute,
                                 &&deallocate_proceed,
                                 &&constant_equal,
                                 &&constant_less,
                                 &&constant_identical,
                                 &&get_constant_proceed,
                                 &&constant_two,
                                 &&match_two_new,
                                 &&match_three_new,
                                 &&get_list_constant_new,
                                 &&get_structure_two_new,
                                 &&get_structure_three_new,
                                 &&put_structure_two_old,
                                 &&unify_two_slots,
                                 &&variable_save_call,
                                 &&load_variable,
                                 &&constant_less_or_equal,
                                 &&wake_neck_cut,
                                 &&wake_less,
                                 &&wake_less_or_equal,
                                 &&unify_new_old,
                                 &&unify_old_new,
                                 &&load_deallocate_execute,
                                 &&get_choice_try_else,
                                 &&switch_on,
                                 &&try_first,
                                 &&try_next,
                                 &&trust,
                                 &&compile,
                                 &&select,
                                 &&retry_clause,
                                 &&select_row,
                                 &&retry_row,
                                 &&undefined,
                                 &&forward,
                                 &&native,
                                 &&retry_native,
                                 &&call_goal,
                                 &&resume_call,
                                 &&discard,
                                 &&succeed,
                                 &&exhausted};
  static_assert(labels.size() == static_cast<std::size_t>(Op::Exhausted) + 1);

#define GO_TO(instruction)                         \
  do {                                             \
    p = (instruction);                             \
    goto* labels[static_cast<std::size_t>(p->op)]; \
  } while (false)
#define NEXT() GO_TO(p + 1)
// The commonest tags have branches of their own. The processor guesses those, and so can run ahead
// into the callee before the argument has arrived.
#define ENTER_AT_ONCE()                       \
  do {                                        \
    cut_level_ = choice_;                     \
    left = x[callee->key_register()].deref(); \
    if (left.is_cons()) {                     \
      GO_TO(callee->entry(Tag::List));        \
    }                                         \
    if (left.is_atom()) {                     \
      GO_TO(callee->entry(Tag::Atom));        \
    }                                         \
    if (left.tag() == Tag::Structure) {       \
      GO_TO(callee->entry(Tag::Structure));   \
    }                                         \
    GO_TO(callee->entry(left.tag()));         \
  } while (false)
#define ENTER(predicate)              \
  do {                                \
    callee = (predicate);             \
    ++counters_.calls;                \
    if (heap_.alarm()) [[unlikely]] { \
      goto enter;                     \
    }                                 \
    ENTER_AT_ONCE();                  \
  } while (false)
#define RETURN()                      \
  do {                                \
    if (heap_.alarm()) [[unlikely]] { \
      goto proceed;                   \
    }                                 \
    GO_TO(continuation_);             \
  } while (false)
#define GIVE_FLOAT(operation)                                                                  \
  do {                                                                                         \
    if (are_floats(left, right)) {                                                             \
      if (const double real = float_of(left) operation float_of(right); std::isfinite(real)) { \
        x[p->a] = heap_.floating(real);                                                        \
        NEXT();                                                                                \
      }                                                                                        \
    }                                                                                          \
  } while (false)
#define OR_FAIL(test) \
  do {                \
    if (!(test)) {    \
      goto fail;      \
    }                 \
  } while (false)
// For a fused run that starts with a `Wake`.
#define UNLESS_WOKEN(label)                     \
  do {                                          \
    if (!trail_.woken().empty()) [[unlikely]] { \
      goto wake;                                \
    }                                           \
    ++p;                                        \
    goto label;                                 \
  } while (false)
#define NEXT_IF(test) \
  do {                \
    if (test) {       \
      NEXT();         \
    }                 \
    if (p->b == 0) {  \
      goto fail;      \
    }                 \
    GO_TO(p + p->b);  \
  } while (false)

  const Instruction* p = nullptr;
  Term* const x = registers_.data();
  Clause* chosen = nullptr;
  Predicate* callee = nullptr;
  OpenCompound open;
  Term left = Term::none();
  Term right = Term::none();
  std::int64_t result = 0;
  Evaluator& evaluator = engine_.evaluator();
  const Database& database = engine_.database();
  const auto evaluator_at = [&](const Instruction* instruction) {
    running_instruction_ = instruction;
    return EvaluatorUse{evaluator, running_instruction_};
  };

  GO_TO(start);

  // Registers and slots.

move:
  x[p->a] = x[p->b];
  NEXT();
load:
  x[p->a] = frame_->slots()[p->b];
  NEXT();
save:
  save_registers(*p, x, frame_);
  NEXT();

  // Building and unifying.

put_variable:
  x[p->a] = Heap::make_variable(heap_.bump(1));
  NEXT();
put_constant:
  x[p->a] = p->term;
  NEXT();
put_float:
  x[p->a] = heap_.floating(std::bit_cast<double>(p->number));
  NEXT();
put_stored:
  x[p->a] = p->stored->restore(heap_);
  NEXT();
put_list:
  x[p->a] = open.new_list(heap_);
  NEXT();
put_structure:
  x[p->a] = open.new_structure(p->term, heap_);
  NEXT();

get_value:
  OR_FAIL(trail_.unify(x[p->a], x[p->b]));
  NEXT();
get_constant:
  left = x[p->a].deref();
match_constant:
  if (left == p->term) {
    NEXT();
  }
  OR_FAIL(left.is_variable());
  trail_.bind(left, p->term);
  NEXT();
get_list:
  OR_FAIL(open.get_list(x[p->a].deref(), heap_, trail_));
  NEXT();
get_structure:
  OR_FAIL(open.get_structure(x[p->a].deref(), p->term, heap_, trail_));
  NEXT();
get_template:
  open.read(p->stored->restore(heap_).args().data());
  NEXT();

unify_variable:
  open.take_new<1>(p, x);
  NEXT();
unify_slot:
  OR_FAIL(open.unify(frame_->slots()[p->b], trail_));
  NEXT();
unify_value:
  OR_FAIL(open.unify(x[p->a], trail_));
  NEXT();
unify_constant:
  if (open.is_writing) {
    *open.next++ = p->term;
    NEXT();
  }
  left = (open.next++)->deref();
  goto match_constant;
reserve:
  heap_.reserve(p->b);
  NEXT();

  // Fused runs. Where the quick way does not apply, they go on as their first instruction.

get_list_new_new_wake:
  OR_FAIL(open.get_list(x[p->a].deref(), heap_, trail_));
  open.take_new<2>(p + 1, x);
  if (trail_.woken().empty()) [[likely]] {
    GO_TO(p + 4);
  }
  GO_TO(p + 3);
get_list_new_new:
  OR_FAIL(open.get_list(x[p->a].deref(), heap_, trail_));
  open.take_new<2>(p + 1, x);
  GO_TO(p + 3);
get_list_old_new:
  left = x[p->a].deref();
  if (left.is_variable()) {
    right = open.new_list(heap_);
    *open.next++ = x[p[1].a];
    open.take_new<1>(p + 2, x);
    trail_.bind(left, right);
    GO_TO(p + 3);
  }
  OR_FAIL(left.is_cons());
  open.read(left.cell());
  ++p;
unify_old_new:
  OR_FAIL(open.unify(x[p->a], trail_));
  open.take_new<1>(p + 1, x);
  GO_TO(p + 2);
get_list_old_old:
  OR_FAIL(open.get_list(x[p->a].deref(), heap_, trail_));
  ++p;
unify_two_old:
  if (!open.is_writing) {
    goto unify_value;
  }
  *open.next++ = x[p[0].a];
  *open.next++ = x[p[1].a];
  GO_TO(p + 2);
get_list_constant_new:
  left = x[p->a].deref();
  if (left.is_cons()) {
    right = left.cell()[0].deref();
    if (right == p[1].term) {
      x[p[2].a] = left.cell()[1];
      GO_TO(p + 3);
    }
    OR_FAIL(right.is_variable());
  }
  goto get_list;
get_structure_two_new:
  OR_FAIL(open.get_structure(x[p->a].deref(), p->term, heap_, trail_));
  open.take_new<2>(p + 1, x);
  GO_TO(p + 3);
get_structure_three_new:
  OR_FAIL(open.get_structure(x[p->a].deref(), p->term, heap_, trail_));
  open.take_new<3>(p + 1, x);
  GO_TO(p + 4);
match_two_new:
  if (open.match_structure(x[p->a].deref(), p->term)) {
    open.take_new<2>(p + 1, x);
    GO_TO(p + 3);
  }
  goto has_functor;
match_three_new:
  if (open.match_structure(x[p->a].deref(), p->term)) {
    open.take_new<3>(p + 1, x);
    GO_TO(p + 4);
  }
  goto has_functor;
put_list_old_old:
  left = open.new_list(heap_);
  goto put_two_old;
put_structure_two_old:
  left = open.new_structure(p->term, heap_);
put_two_old:
  *open.next++ = x[p[1].a];
  *open.next++ = x[p[2].a];
  x[p->a] = left;
  GO_TO(p + 3);
unify_three_new:
  open.take_new<3>(p, x);
  GO_TO(p + 3);
unify_two_new:
  open.take_new<2>(p, x);
  GO_TO(p + 2);
unify_new_old:
  open.take_new<1>(p++, x);
  goto unify_value;
unify_two_slots:
  if (!open.is_writing) {
    goto unify_slot;
  }
  *open.next++ = frame_->slots()[p[0].b];
  *open.next++ = frame_->slots()[p[1].b];
  GO_TO(p + 2);
load_three:
  x[p->a] = frame_->slots()[p->b];
  ++p;
load_two:
  x[p[0].a] = frame_->slots()[p[0].b];
  x[p[1].a] = frame_->slots()[p[1].b];
  GO_TO(p + 2);
move_two:
  x[p[0].a] = x[p[0].b];
  x[p[1].a] = x[p[1].b];
  GO_TO(p + 2);
move_execute:
  x[p->a] = x[p->b];
  ENTER(p[1].predicate);
allocate_save:
  push_frame(p->b, continuation_);
  save_registers(p[1], x, frame_);
  GO_TO(p + 2);
variable_save_call:
  x[p->a] = Heap::make_variable(heap_.bump(1));
  ++p;
save_call:
  save_registers(*p, x, frame_);
  continuation_ = p + 2;
  ENTER(p[1].predicate);
load_deallocate_execute:
  x[p->a] = frame_->slots()[p->b];
  ++p;
deallocate_execute:
  pop_frame();
  ENTER(p[1].predicate);
deallocate_proceed:
  pop_frame();
  RETURN();
constant_two:
  x[p[0].a] = p[0].term;
  x[p[1].a] = p[1].term;
  GO_TO(p + 2);
load_variable:
  x[p[0].a] = frame_->slots()[p[0].b];
  x[p[1].a] = Heap::make_variable(heap_.bump(1));
  GO_TO(p + 2);
wake_neck_cut:
  UNLESS_WOKEN(neck_cut);
wake_less:
  UNLESS_WOKEN(less);
wake_less_or_equal:
  UNLESS_WOKEN(less_or_equal);
constant_equal:
  x[p->a] = p->term;
  ++p;
  goto equal;
constant_less:
  x[p->a] = p->term;
  ++p;
  goto less;
constant_less_or_equal:
  x[p->a] = p->term;
  ++p;
  goto less_or_equal;
constant_identical:
  x[p->a] = p->term;
  ++p;
  goto identical;
get_constant_proceed:
  left = x[p->a].deref();
  if (left == p->term) {
    RETURN();
  }
  goto match_constant;

  // Arithmetic. Whatever is not a small integer or a finite float goes to the evaluator.

add:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_add_overflow(raw(left), raw(right) - integer_tag, &result)) [[likely]] {
    x[p->a] = cooked(result);
    NEXT();
  }
  GIVE_FLOAT(+);
  goto apply;
subtract:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_sub_overflow(raw(left), raw(right) - integer_tag, &result)) [[likely]] {
    x[p->a] = cooked(result);
    NEXT();
  }
  GIVE_FLOAT(-);
  goto apply;
multiply:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_mul_overflow(left.small(), raw(right) - integer_tag, &result)) [[likely]] {
    x[p->a] = cooked(result + integer_tag);
    NEXT();
  }
  GIVE_FLOAT(*);
  goto apply;
quotient:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.small() > 0) [[likely]] {
    x[p->a] = Term::integer(left.small() / right.small());
    NEXT();
  }
  goto apply;
modulo:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.small() > 0) [[likely]] {
    result = left.small() % right.small();
    x[p->a] = Term::integer(result < 0 ? result + right.small() : result);
    NEXT();
  }
  goto apply;
bit_and:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right)) [[likely]] {
    x[p->a] = cooked(raw(left) & raw(right));
    NEXT();
  }
  goto apply;
shift_right:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.index() < 64) [[likely]] {
    x[p->a] = Term::integer(left.small() >> right.index());
    NEXT();
  }
apply:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (const Term small = small_result(*p->function, left, right); !small.is_none()) {
    x[p->a] = small;
    NEXT();
  }
  x[p->a] = evaluator_at(p).apply(*p->function, left, right);
  NEXT();
add_small:
  left = x[p->b].deref();
  x[p->a] =
      left.is_small() && !__builtin_add_overflow(raw(left), raw(p->term) - integer_tag, &result)
          ? cooked(result)
          : evaluator_at(p).apply(*evaluator.find({"+"_atom, 2}), left, p->term);
  NEXT();
subtract_small:
  left = x[p->b].deref();
  x[p->a] =
      left.is_small() && !__builtin_sub_overflow(raw(left), raw(p->term) - integer_tag, &result)
          ? cooked(result)
          : evaluator_at(p).apply(*evaluator.find({"-"_atom, 2}), left, p->term);
  NEXT();
absolute:
  left = x[p->b].deref();
  x[p->a] = left.is_small() && left.small() != Term::min_small
                ? Term::integer(std::abs(left.small()))
                : evaluator_at(p).apply(*p->function, left, Term::integer(0));
  NEXT();
evaluate:
  left = x[p->b].deref();
  x[p->a] = left.is_small() ? left : evaluator_at(p).evaluate(left);
  NEXT();

  // Tests.

less:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? raw(left) < raw(right)
                                 : std::is_lt(evaluator_at(p).compare(left, right)));
less_or_equal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? raw(left) <= raw(right)
                                 : std::is_lteq(evaluator_at(p).compare(left, right)));
equal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? left == right
                                 : std::is_eq(evaluator_at(p).compare(left, right)));
unequal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? left != right
                                 : !std::is_eq(evaluator_at(p).compare(left, right)));
identical:
  NEXT_IF(is_identical(x[p->a].deref(), x[p->number].deref()));
different:
  NEXT_IF(!is_identical(x[p->a].deref(), x[p->number].deref()));
unifies:
  switch (trail_.attempt(x[p->a].deref(), x[p->registers[0]].deref())) {
    case Trail::Attempt::Holds:
      GO_TO(p + p->registers[1]);
    case Trail::Attempt::Fails:
      GO_TO(p + p->b);
    default:
      NEXT();
  }
has_tag:
  NEXT_IF((p->number >> static_cast<unsigned>(x[p->a].deref().tag()) & 1) != 0);
has_functor:
  left = x[p->a].deref();
  NEXT_IF(open.match_structure(left, p->term) ||
          (left.is_cons() && p->term == Term::header(list_functor)));
builtin_value:
  if (run_builtin(p, 1)) {
    x[p[1].registers[0]] = given_;
    GO_TO(p + 1 + operand_length(p->a));
  }
  NEXT_IF(false);
builtin:
  if (run_builtin(p, 0)) {
    GO_TO(p + 1 + operand_length(p->a));
  }
  NEXT_IF(false);
jump:
  GO_TO(p + static_cast<std::int32_t>(p->b));
nothing:
  NEXT();

  // Calls and returns.

allocate:
  push_frame(p->b, continuation_);
  NEXT();
deallocate:
  pop_frame();
  NEXT();
call:
  continuation_ = p + 1;
  ENTER(p->predicate);
execute:
  ENTER(p->predicate);
enter:
  if (heap_.alarm()) [[unlikely]] {
    callee = attend_before(*callee);
  }
enter_at_once:
  ENTER_AT_ONCE();
proceed:
  if (heap_.alarm()) [[unlikely]] {
    if (has_woken_goals()) {
      callee = call_woken_goals();
      goto enter;
    }
    maintain(0);
  }
  GO_TO(continuation_);
wake:
  if (trail_.woken().empty()) [[likely]] {
    NEXT();
  }
  GO_TO(p + p->b);
suspend:
  suspend_clause(p);
  callee = call_woken_goals();
  goto enter;
unify_aside:
  callee = unify_aside(p);
  goto enter;
resume:
  GO_TO(resume_clause(p));
resume_call:
  callee = resume_call();
  goto enter;
call_goal:
  callee = call_goal(*callee);
  goto enter;
forward:
  callee = callee->target()->meta_arguments == 0 ? callee->target() : forward(*callee);
  goto enter_at_once;
undefined:
  callee = find_definition(*callee);
  goto enter_at_once;
native:
  for (std::size_t place = 0; place < callee->functor().arity; ++place) {
    x[place] = x[place].deref();
  }
  running_builtin_ = callee->builtin();
  if (running_builtin_->run(engine_, x)) {
    running_builtin_ = nullptr;
    goto proceed;
  }
  running_builtin_ = nullptr;

  // Choice points.

fail:
  restore();
  GO_TO(choice_->alternative);
switch_on:
  GO_TO(p->table->code_for(x[p->a].deref()));
try_first:
  copy_arguments(x, p->a, push_choice(p + 1, p->a, Choice::Kind::Plain).registers());
  GO_TO(p->code);
try_next:
  copy_arguments(choice_->registers(), p->a, x);
  choice_->alternative = p + 1;
  cut_level_ = choice_->previous;
  GO_TO(p->code);
trust:
  copy_arguments(choice_->registers(), p->a, x);
  set_choice(choice_->previous);
  cut_level_ = choice_;
  GO_TO(p->code);
compile:
  p->clause->predicate->replace_entry(p, code_of(*p->clause));
  GO_TO(code_of(*p->clause));
select : {
  if (callee->wants_switch()) [[unlikely]] {
    callee->make_switch();
    goto enter_at_once;
  }
  const std::uint32_t arity = callee->functor().arity;
  ClauseCursor cursor = callee->select({x, arity}, database.generation());
  if (cursor.is_done()) {
    goto fail;
  }
  chosen = &cursor.take();
  if (!cursor.is_done()) {
    Choice& choice = push_choice(&retry_clause_stub, arity, Choice::Kind::Clauses);
    choice.cursor = cursor;
    copy_arguments(x, arity, choice.registers());
  }
  if (chosen->is_compiled()) [[likely]] {
    GO_TO(chosen->code.instructions.data());
  }
  goto first_runs;
}
retry_clause : {
  Choice& choice = *choice_;
  copy_arguments(choice.registers(), choice.size, x);
  cut_level_ = choice.previous;
  chosen = &choice.cursor.take();
  if (choice.cursor.is_done()) {
    set_choice(choice.previous);
  }
  if (chosen->is_compiled()) [[likely]] {
    GO_TO(chosen->code.instructions.data());
  }
}
first_runs:
  // Most facts of a large table run only a few times, and are not worth compiling for that.
  if (!chosen->is_fact || ++chosen->uncompiled_runs > 8) {
    GO_TO(code_of(*chosen));
  }
  if (match_fact(chosen->stored.image(), x)) {
    goto proceed;
  }
  goto fail;
select_row:
  if (callee->rows_for_call() == nullptr) [[unlikely]] {
    goto enter_at_once;
  }
  if (first_row(*callee->rows())) {
    RETURN();
  }
  goto fail;
retry_row:
  if (next_row()) {
    RETURN();
  }
  goto fail;
retry_native : {
  Choice& choice = *choice_;
  for (std::size_t place = 0; place < choice.size; ++place) {
    x[place] = choice.registers()[place].deref();
  }
  set_choice(choice.previous);
  if (choice.retry(engine_, x)) {
    goto proceed;
  }
  goto fail;
}
get_choice_try_else:
  x[p->a] = level();
  ++p;
try_else:
  // The alternative is also the continuation, for the sake of the map of slots before it.
  static_assert(static_cast<int>(Choice::Kind::Condition) == 1);
  push_choice(p + p->b, 0, static_cast<Choice::Kind>(p->a)).continuation = p + p->b;
  NEXT();
trust_else:
  set_choice(choice_->previous);
  NEXT();
discard:
  set_choice(choice_->previous);
  goto fail;
get_level:
  x[p->a] = level_of(cut_level_);
  NEXT();
get_choice:
  x[p->a] = level();
  NEXT();
cut:
  cut_to(std::max(choice_at(x[p->a].deref()), query_base_));
  NEXT();
neck_cut:
  cut_to(cut_level_);
  NEXT();
soft_cut:
  if (Choice* const choice = choice_at(x[p->a]); choice == choice_) {
    set_choice(choice->previous);
  } else {
    choice->alternative = &discard_stub;
    choice->kind = Choice::Kind::Plain;
  }
  NEXT();

succeed:
  return true;
exhausted:
  return false;

#undef RETURN
#undef ENTER
#undef ENTER_AT_ONCE
#undef GIVE_FLOAT
#undef OR_FAIL
#undef UNLESS_WOKEN
#undef NEXT_IF
#undef NEXT
#undef GO_TO
}

}  // namespace culprit::prolog
