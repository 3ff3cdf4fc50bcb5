/// The machine's inner loop. Each instruction jumps to the next one's label by itself, which
/// gives the processor one branch to predict for each.
#include <algorithm>

#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/database/database.hpp"
#include "prolog/engine.hpp"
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
  return (((raw(x) ^ integer_tag) | (raw(y) ^ integer_tag)) & 7) == 0;
}

bool is_identical(Term x, Term y) {
  return x == y || (x.tag() == y.tag() && !x.is_variable() && x.has_cell() && identical(x, y));
}

}  // namespace

// NOLINTNEXTLINE(readability-function-cognitive-complexity, readability-function-size)
bool Machine::dispatch(const Instruction* start) {
  static const std::array labels{
      &&move,        &&load,           &&save,          &&put_variable,   &&put_constant,
      &&put_stored,  &&put_list,       &&put_structure, &&get_value,      &&get_constant,
      &&get_list,    &&get_structure,  &&get_template,  &&unify_variable, &&unify_value,
      &&unify_slot,  &&unify_constant, &&unify_void,    &&reserve,        &&add,
      &&subtract,    &&multiply,       &&quotient,      &&modulo,         &&bit_and,
      &&shift_right, &&apply,          &&add_small,     &&subtract_small, &&evaluate,
      &&less,        &&less_or_equal,  &&equal,         &&unequal,        &&identical,
      &&different,   &&has_tag,        &&has_functor,   &&builtin,        &&nothing,
      &&allocate,    &&deallocate,     &&call,          &&execute,        &&proceed,
      &&nothing,     &&jump,           &&fail,          &&try_else,       &&trust_else,
      &&get_level,   &&get_choice,     &&cut,           &&neck_cut,       &&soft_cut,
      &&wake,        &&resume,         &&select,        &&retry_clause,   &&undefined,
      &&forward,     &&native,         &&retry_native,  &&call_goal,      &&resume_call,
      &&discard,     &&succeed,        &&exhausted};
  static_assert(labels.size() == static_cast<std::size_t>(Op::Exhausted) + 1);

#define GO_TO(instruction)                         \
  do {                                             \
    p = (instruction);                             \
    goto* labels[static_cast<std::size_t>(p->op)]; \
  } while (false)
#define NEXT() GO_TO(p + 1)
#define NEXT_IF(test) \
  do {                \
    if (test) {       \
      NEXT();         \
    }                 \
    goto test_failed; \
  } while (false)

  const Instruction* p = nullptr;
  Term* const x = registers_.data();
  Predicate* callee = nullptr;
  Term* next_arg = nullptr;  // Of the compound being read or written.
  bool is_writing = false;
  Term left = Term::none();
  Term right = Term::none();
  std::int64_t result = 0;
  Evaluator& evaluator = engine_.evaluator();
  const Database& database = engine_.database();

  GO_TO(start);

  // Registers and slots.

move:
  x[p->a] = x[p->b];
  NEXT();
load:
  x[p->a] = frame_->slots()[p->b];
  NEXT();
save:
  for (std::size_t place = 0; place < p->a; ++place) {
    frame_->slots()[p->b + place] = x[p->registers[place]];
  }
  NEXT();

  // Building and unifying.

put_variable:
  x[p->a] = Heap::make_variable(heap_.bump(1));
  NEXT();
put_constant:
  x[p->a] = p->term;
  NEXT();
put_stored:
  x[p->a] = p->stored->restore(heap_);
  NEXT();
put_list:
  next_arg = heap_.bump(2);
  is_writing = true;
  x[p->a] = Term::pointer(Tag::List, next_arg);
  NEXT();
put_structure:
  next_arg = heap_.bump(1 + p->term.header_functor().arity);
  is_writing = true;
  x[p->a] = Term::pointer(Tag::Structure, next_arg);
  *next_arg++ = p->term;
  NEXT();

get_value:
  if (trail_.unify(x[p->a], x[p->b])) {
    NEXT();
  }
  goto fail;
get_constant:
  left = x[p->a].deref();
match_constant:
  if (left == p->term) {
    NEXT();
  }
  if (!left.is_variable()) {
    goto fail;
  }
  trail_.bind(left, p->term);
  NEXT();
get_list:
  left = x[p->a].deref();
  if (left.is_cons()) {
    next_arg = left.cell();
    is_writing = false;
    NEXT();
  }
  if (!left.is_variable()) {
    goto fail;
  }
  next_arg = heap_.bump(2);
  is_writing = true;
  trail_.bind(left, Term::pointer(Tag::List, next_arg));
  NEXT();
get_structure:
  left = x[p->a].deref();
  if (left.tag() == Tag::Structure && *left.cell() == p->term) {
    next_arg = left.cell() + 1;
    is_writing = false;
    NEXT();
  }
  if (!left.is_variable()) {
    goto fail;
  }
  next_arg = heap_.bump(1 + p->term.header_functor().arity);
  is_writing = true;
  trail_.bind(left, Term::pointer(Tag::Structure, next_arg));
  *next_arg++ = p->term;
  NEXT();
get_template:
  next_arg = p->stored->restore(heap_).args().data();
  is_writing = false;
  NEXT();

unify_variable:
  x[p->a] = is_writing ? Heap::make_variable(next_arg) : *next_arg;
  ++next_arg;
  NEXT();
unify_slot:
  left = frame_->slots()[p->b];
  goto unify_left;
unify_value:
  left = x[p->a];
unify_left:
  if (is_writing) {
    *next_arg++ = left;
    NEXT();
  }
  if (trail_.unify(left, *next_arg++)) {
    NEXT();
  }
  goto fail;
unify_constant:
  if (is_writing) {
    *next_arg++ = p->term;
    NEXT();
  }
  left = (next_arg++)->deref();
  goto match_constant;
unify_void:
  if (is_writing) {
    Heap::make_variable(next_arg);
  }
  ++next_arg;
  NEXT();
reserve:
  heap_.reserve(p->b);
  NEXT();

  // Arithmetic. Whatever is not a small integer goes to the evaluator.

add:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_add_overflow(raw(left), raw(right) - integer_tag, &result)) {
    x[p->a] = cooked(result);
    NEXT();
  }
  goto apply;
subtract:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_sub_overflow(raw(left), raw(right) - integer_tag, &result)) {
    x[p->a] = cooked(result);
    NEXT();
  }
  goto apply;
multiply:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) &&
      !__builtin_mul_overflow(left.small(), raw(right) - integer_tag, &result)) {
    x[p->a] = cooked(result + integer_tag);
    NEXT();
  }
  goto apply;
quotient:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.small() > 0) {
    x[p->a] = Term::integer(left.small() / right.small());
    NEXT();
  }
  goto apply;
modulo:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.small() > 0) {
    result = left.small() % right.small();
    x[p->a] = Term::integer(result < 0 ? result + right.small() : result);
    NEXT();
  }
  goto apply;
bit_and:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right)) {
    x[p->a] = cooked(raw(left) & raw(right));
    NEXT();
  }
  goto apply;
shift_right:
  left = x[p->x()].deref();
  right = x[p->y()].deref();
  if (are_small(left, right) && right.index() < 64) {
    x[p->a] = Term::integer(left.small() >> right.index());
    NEXT();
  }
apply:
  x[p->a] = evaluator.apply(*p->function, x[p->x()].deref(), x[p->y()].deref());
  NEXT();
add_small:
  left = x[p->b].deref();
  x[p->a] =
      left.is_small() && !__builtin_add_overflow(raw(left), raw(p->term) - integer_tag, &result)
          ? cooked(result)
          : evaluator.apply(*evaluator.find({"+"_atom, 2}), left, p->term);
  NEXT();
subtract_small:
  left = x[p->b].deref();
  x[p->a] =
      left.is_small() && !__builtin_sub_overflow(raw(left), raw(p->term) - integer_tag, &result)
          ? cooked(result)
          : evaluator.apply(*evaluator.find({"-"_atom, 2}), left, p->term);
  NEXT();
evaluate:
  left = x[p->b].deref();
  x[p->a] = left.is_small() ? left : evaluator.evaluate(left);
  NEXT();

  // Tests.

less:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? raw(left) < raw(right)
                                 : std::is_lt(evaluator.compare(left, right)));
less_or_equal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? raw(left) <= raw(right)
                                 : std::is_lteq(evaluator.compare(left, right)));
equal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? left == right : std::is_eq(evaluator.compare(left, right)));
unequal:
  left = x[p->a].deref();
  right = x[p->number].deref();
  NEXT_IF(are_small(left, right) ? left != right : !std::is_eq(evaluator.compare(left, right)));
identical:
  NEXT_IF(is_identical(x[p->a].deref(), x[p->number].deref()));
different:
  NEXT_IF(!is_identical(x[p->a].deref(), x[p->number].deref()));
has_tag:
  NEXT_IF((p->number >> static_cast<unsigned>(x[p->a].deref().tag()) & 1) != 0);
has_functor:
  left = x[p->a].deref();
  is_writing = false;
  next_arg = left.cell();
  NEXT_IF(left.tag() == Tag::Structure ? *next_arg++ == p->term
                                       : left.is_cons() && p->term == Term::header(list_functor));
builtin : {
  std::array<Term, max_inline_arity> args;
  for (std::size_t place = 0; place < p->a; ++place) {
    args[place] = x[operand_register(p + 1, place)].deref();
  }
  running_builtin_ = p->builtin;
  const bool holds = p->builtin->run(engine_, args.data());
  running_builtin_ = nullptr;
  if (holds) {
    GO_TO(p + 1 + operand_length(p->a));
  }
}
test_failed:
  if (p->b == 0) {
    goto fail;
  }
jump:
  GO_TO(p + p->b);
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
execute:
  callee = p->predicate;
  ++counters_.calls;
enter:
  if (heap_.alarm()) [[unlikely]] {
    callee = attend_before(*callee);
  }
enter_at_once:
  cut_level_ = choice_;
  if (callee->functor().arity == 0) {
    GO_TO(callee->entry(Tag::Variable));
  }
  x[0] = x[0].deref();
  GO_TO(callee->entry(x[0].tag()));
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
  if (trail_.woken().empty()) {
    GO_TO(p + p->number);
  }
  suspend_clause(p);
  callee = call_woken_goals();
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
  callee = forward(*callee);
  goto enter_at_once;
undefined:
  callee = find_definition(*callee);
  goto enter_at_once;
native:
  for (std::size_t place = 1; place < callee->functor().arity; ++place) {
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
select : {
  if (callee->wants_switch()) [[unlikely]] {
    callee->switch_on_tags([this](Clause& clause) { return code_of(clause); });
  }
  const std::uint32_t arity = callee->functor().arity;
  ClauseCursor cursor = callee->select({x, arity}, database.generation());
  if (cursor.is_done()) {
    goto fail;
  }
  Clause& clause = cursor.take();
  if (!cursor.is_done()) {
    Choice& choice = push_choice(&retry_clause_stub, arity, Choice::Kind::Clauses);
    choice.cursor = cursor;
    for (std::size_t place = 0; place < arity; ++place) {
      choice.registers()[place] = x[place];
    }
  }
  GO_TO(code_of(clause));
}
retry_clause : {
  Choice& choice = *choice_;
  for (std::size_t place = 0; place < choice.size; ++place) {
    x[place] = choice.registers()[place];
  }
  cut_level_ = choice.previous;
  Clause& clause = choice.cursor.take();
  if (choice.cursor.is_done()) {
    set_choice(choice.previous);
  }
  GO_TO(code_of(clause));
}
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
try_else:
  // The alternative is also the continuation, for the sake of the map of slots before it.
  push_choice(p + p->b, 0, Choice::Kind::Plain).continuation = p + p->b;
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
  }
  NEXT();

succeed:
  return true;
exhausted:
  return false;

#undef NEXT_IF
#undef NEXT
#undef GO_TO
}

}  // namespace culprit::prolog
