/// Setting the machine up, choice points for built-ins, and exceptions.
#include "prolog/machine/machine.hpp"

#include <absl/hash/hash.h>

#include <algorithm>
#include <new>

#include "prolog/compiler/compiler.hpp"
#include "prolog/engine.hpp"
#include "prolog/term/fault.hpp"

namespace culprit::prolog {
namespace {

constexpr Instruction retry_stub{Op::RetryNative, 0, 0, {}};
constexpr Instruction exhausted_stub{Op::Exhausted, 0, 0, {}};
constexpr Instruction fail_stub{Op::Fail, 0, 0, {}};
constexpr std::array<Instruction, 2> succeed_stub{
    {{Op::LiveSlots, 0, 0, {}}, {Op::Succeed, 0, 0, {}}}};
constexpr Instruction resume_stub{Op::ResumeCall, 0, 0, {}};

}  // namespace

struct Machine::StopWatcher {
  struct Ring {
    Heap& heap;
    void operator()() const { heap.ring(); }
  };
  StopWatcher(std::stop_token stop, Heap& heap)
      : token(std::move(stop)), callback(token, Ring{heap}) {}

  std::stop_token token;
  std::stop_callback<Ring> callback;
};

Machine::Machine(Engine& engine, std::size_t memory_limit, std::size_t collect_every)
    : engine_(engine),
      budget_(memory_limit),
      heap_(budget_),
      trail_(heap_, budget_),
      frame_(nullptr),
      continuation_(&succeed_stub[1]),
      choice_(nullptr),
      cut_level_(nullptr),
      frames_(budget_),
      choices_(budget_),
      collect_every_(collect_every),
      collect_at_(collect_every) {
  registers_[constant_register] = nil_atom;
  frame_ = frames_.begin<Frame>();
  frames_.ensure(frame_, sizeof(Frame));
  *frame_ = {nullptr, continuation_, 0};
  choice_ = cut_level_ = choices_.begin<Choice>();
  choices_.ensure(choice_, sizeof(Choice));
  *choice_ = {nullptr,     &exhausted_stub, frame_, continuation_,       frame_->end(),
              heap_.top(), trail_.top(),    0,      Choice::Kind::Plain, nullptr,
              {}};
}

Machine::~Machine() = default;

void Machine::stop_on(std::stop_token token) {
  stop_ = std::make_unique<StopWatcher>(std::move(token), heap_);
}

bool Machine::stop_requested() const {
  return stop_ && !is_cleaning_up_ && stop_->token.stop_requested();
}

std::stop_token Machine::stop_token() const { return stop_ ? stop_->token : std::stop_token(); }

void Machine::compile_clause(Clause& clause) {
  registers_used_ =
      std::max(registers_used_, compile(clause, engine_.database(), engine_.evaluator(), heap_,
                                        trail_.occurs_check() != OccursCheck::Off));
}

void Machine::forget_code() {
  Database& database = engine_.database();
  for (Module& module : database.modules()) {
    for (Predicate& predicate : module.predicates()) {
      if (predicate.rows() != nullptr) {
        continue;
      }
      for (auto cursor = predicate.all_clauses(database.generation()); !cursor.is_done();) {
        old_code_.push_back(std::exchange(cursor.take().code, {}));
        predicate.define();
      }
    }
  }
  std::erase_if(old_code_, [](const Code& code) { return code.instructions.empty(); });
}

bool Machine::will_retry(Retry retry) const {
  const Choice* choice = choice_;
  while (choice != nullptr && (choice->alternative != &retry_stub || choice->retry != retry)) {
    choice = choice->previous;
  }
  return choice != nullptr;
}

Choice& Machine::push_barrier() { return push_choice(&exhausted_stub, 0, Choice::Kind::Plain); }

const Instruction* Machine::backtrack_code() { return &fail_stub; }

/// A query starts as a suspended call of `call/1`.
const Instruction* Machine::begin_query(Term goal, Module& module) {
  push_frame(2, &succeed_stub[1]);
  frame_->slots()[0] = goal;
  frame_->slots()[1] = Term::count(std::bit_cast<std::size_t>(&module.predicate({"call"_atom, 1})));
  return &resume_stub;
}

Choice& Machine::push_retry(Retry retry, std::initializer_list<Term> terms, Choice::Kind kind) {
  Choice& choice = push_choice(&retry_stub, static_cast<std::uint32_t>(terms.size()), kind);
  choice.retry = retry;
  std::copy(terms.begin(), terms.end(), choice.registers());
  return choice;
}

bool Machine::pop_if_newest(Choice::Kind kind, Term mark) {
  const bool is_newest = choice_->kind == kind && choice_->registers()[1].deref() == mark;
  if (is_newest) {
    set_choice(choice_->previous);
  }
  return is_newest;
}

bool Machine::has_bound_older(Term level) const {
  const Choice& choice = *choice_at(level);
  return std::any_of(choice.trail_top, trail_.top(), [&](const Trail::Entry& entry) {
    return entry.is_binding() && entry.cell < choice.heap_top;
  });
}

void Machine::assign_for_good(Term& cell, Term value) {
  cell = value;
  for (Choice* choice = choice_; value.has_cell() && choice != nullptr && choice->heap_top > &cell;
       choice = choice->previous) {
    choice->heap_top = heap_.top();
  }
  set_choice(choice_);
}

/// A ball that a `catch/3` only passes on keeps its sites.
void Machine::note_error_sites(const StoredTerm& ball) {
  constexpr std::size_t most_sites = 40;
  const Instruction* const instruction = std::exchange(running_instruction_, nullptr);
  const std::uint64_t hash = absl::HashOf(ball);
  if (std::exchange(last_ball_hash_, hash) == hash) {
    return;
  }
  error_sites_ = {instruction, continuation_};
  for (const Frame* frame = frame_; frame != nullptr && error_sites_.size() < most_sites;
       frame = frame->parent) {
    error_sites_.push_back(frame->continuation);
  }
}

void Machine::raise(StoredTerm ball) {
  note_error_sites(ball);
  Choice* catcher = choice_;
  while (catcher != query_base_ &&
         (catcher->kind != Choice::Kind::Catch || !catcher->registers()[1].deref().is_variable())) {
    catcher = catcher->previous;
  }
  cut_to(catcher);
  restore();
  if (budget_.available() < budget_.limit() / 2) {
    release_memory();
  }
  if (catcher == query_base_) {
    throw Thrown(std::move(ball));
  }
  ball_ = std::move(ball);
}

Term Machine::error_term(const Fault& fault) {
  // This takes from the heap's slack, as it may be memory that has run out.
  const auto build = [&](Atom name, const std::vector<Term>& args) {
    if (args.empty()) {
      return Term(name);
    }
    Term* cells = heap_.bump(1 + args.size());
    cells[0] = Term::header({name, static_cast<std::uint32_t>(args.size())});
    std::copy(args.begin(), args.end(), cells + 1);
    return Term::pointer(Tag::Structure, cells);
  };
  const auto indicator = [&](Functor functor) {
    return build("/"_atom, {functor.name, Term::count(functor.arity)});
  };
  std::vector<Term> parts;
  for (const Fault::Part& part : fault.parts()) {
    if (const auto* name = std::get_if<std::string>(&part)) {
      parts.emplace_back(engine_.atom(*name));
    } else if (const auto* functor = std::get_if<Functor>(&part)) {
      parts.push_back(indicator(*functor));
    } else {
      parts.push_back(std::get<Term>(part));
    }
  }
  Term context = Heap::make_variable(heap_.bump(1));
  const Builtin* builtin = std::exchange(running_builtin_, nullptr);
  if (builtin != nullptr && !engine_.name(builtin->functor.name).starts_with('$')) {
    context = build("context"_atom, {indicator(builtin->functor), context});
  }
  return build("error"_atom, {build(engine_.atom(fault.what()), parts), context});
}

bool Machine::run(const Instruction* start) {
  for (;; start = backtrack_code()) {
    try {
      return dispatch(start);
    } catch (const Fault& fault) {
      last_ball_hash_ = 0;
      raise(StoredTerm(error_term(fault), heap_));
    } catch (const Thrown& thrown) {
      running_builtin_ = nullptr;
      raise(thrown.ball());
    } catch (const std::bad_alloc&) {
      raise(StoredTerm(error_term(Fault("resource_error", {"memory"})), heap_));
    }
  }
}

}  // namespace culprit::prolog
