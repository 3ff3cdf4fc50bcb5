/// What stands behind the public `Engine`.
#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include <algorithm>
#include <culprit/culprit.hpp>
#include <sstream>

#include "apps/abduce/question.hpp"
#include "base/text_file.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/number.hpp"

namespace culprit {

using prolog::Term;

struct detail::EngineState {
  explicit EngineState(const Engine::Options& options)
      : warnings(options.warnings),
        engine({.memory_limit = options.memory_limit,
                .output = options.output,
                .messages = &messages,
                .stop = options.stop}),
        theory(abduction::Theory::install(engine)) {}

  /// Runs `action`, passes its warnings on, and throws what goes wrong as an `Error`.
  template <typename Action>
  auto translated(const Action& action) {
    const absl::Cleanup pass_on([this] {
      if (const std::string text = std::exchange(messages, {}).str(); warnings != nullptr) {
        *warnings << text;
      }
    });
    try {
      return action();
    } catch (const prolog::Thrown& thrown) {
      const prolog::Checkpoint checkpoint(engine);
      throw Error(describe_uncaught(thrown.ball().restore(engine.heap()), engine));
    } catch (const prolog::Fault& fault) {
      throw Error(describe_exception(engine.machine().error_term(fault), engine));
    } catch (const std::exception& error) {
      throw Error(error.what());
    }
  }

  void load(const std::function<void(prolog::Loader&)>& read) {
    translated([&] {
      const std::size_t errors_before = engine.loader().error_count();
      read(engine.loader());
      if (engine.loader().error_count() > errors_before) {
        throw Error(std::exchange(messages, {}).str());
      }
    });
  }

  void close_queries_from(std::size_t depth);

  std::ostream* warnings;
  std::ostringstream messages;
  prolog::Engine engine;
  abduction::Theory& theory;
  std::vector<QueryState*> open_queries;
};

struct detail::QueryState {
  std::shared_ptr<EngineState> owner;
  std::size_t depth = 0;
  bool is_running = false;
  std::vector<prolog::NamedVariable> variables;
  std::optional<prolog::Checkpoint> checkpoint;
  std::optional<prolog::Query> query;
};

void detail::EngineState::close_queries_from(std::size_t depth) {
  for (; open_queries.size() > depth; open_queries.pop_back()) {
    open_queries.back()->query.reset();
    open_queries.back()->checkpoint.reset();
  }
}

Value::Kind Value::kind() const {
  const Term term = Term::from_bits(cell_).deref();
  if (term.is_number()) {
    return term.is_integer() ? Kind::Integer : Kind::Number;
  }
  if (term.is_atomic()) {
    return term.is_atom() ? Kind::Atom : Kind::String;
  }
  return term.is_variable() ? Kind::Variable : Kind::Compound;
}

std::int64_t Value::integer() const {
  return engine_->translated(
      [&] { return prolog::integer_argument(Term::from_bits(cell_).deref()); });
}

double Value::number() const {
  if (kind() != Kind::Integer && kind() != Kind::Number) {
    throw Error(fmt::format("expected a number, found {}", text()));
  }
  return prolog::as_float(prolog::number_of(Term::from_bits(cell_).deref()));
}

std::string Value::name() const {
  if (kind() != Kind::Atom && kind() != Kind::Compound) {
    throw Error(fmt::format("expected an atom or a compound, found {}", text()));
  }
  return engine_->engine.name(Term::from_bits(cell_).deref().name());
}

std::vector<Value> Value::arguments() const {
  static_cast<void>(name());
  std::vector<Value> values;
  for (const Term arg : Term::from_bits(cell_).deref().args()) {
    values.push_back({*engine_, arg.bits()});
  }
  return values;
}

std::vector<Value> Value::items() const {
  std::vector<Value> values;
  for (const Term item :
       engine_->translated([&] { return prolog::list_items(Term::from_bits(cell_)); })) {
    values.push_back({*engine_, item.bits()});
  }
  return values;
}

std::string Value::text() const {
  const Term term = Term::from_bits(cell_).deref();
  return write_term(term, engine_->engine.syntax(), {.quoted = !term.is_atomic()});
}

bool Value::unify(const Value& other) const {
  if (other.engine_ != engine_) {
    throw Error("the two values belong to different engines");
  }
  return engine_->engine.unify(Term::from_bits(cell_), Term::from_bits(other.cell_));
}

bool Value::unify_integer(std::int64_t value) const {
  return unify({*engine_, prolog::term_of(value, engine_->engine.heap()).bits()});
}

bool Value::unify_float(double value) const {
  return unify({*engine_, engine_->engine.heap().floating(value).bits()});
}

bool Value::unify_atom(std::string_view name) const {
  return unify({*engine_, Term(engine_->engine.atom(name)).bits()});
}

bool Value::unify_parsed(std::string_view term) const {
  return unify({*engine_, engine_->translated([&] { return engine_->engine.parse(term); }).bits()});
}

Query::~Query() {
  if (state_ && state_->checkpoint) {
    state_->owner->close_queries_from(state_->depth);
  }
}

bool Query::next() {
  if (!state_ || !state_->query) {
    return false;
  }
  detail::EngineState& owner = *state_->owner;
  if (owner.open_queries.back() != state_.get() || std::exchange(state_->is_running, true)) {
    throw Error("a query cannot move on while it runs, or while a newer one is open");
  }
  bool has_answer = false;
  const absl::Cleanup finish([&] {
    state_->is_running = false;
    owner.close_queries_from(has_answer ? state_->depth + 1 : state_->depth);
  });
  return has_answer = owner.translated([&] { return state_->query->next(); });
}

Value Query::operator[](std::string_view variable) const {
  if (!state_ || !state_->query) {
    throw Error("the query has ended");
  }
  for (const prolog::NamedVariable& named : state_->variables) {
    if (named.name == variable) {
      return {*state_->owner, named.variable.bits()};
    }
  }
  throw Error(fmt::format("the goal has no variable {}", variable));
}

Engine::Engine(const Options& options) : state_(std::make_shared<detail::EngineState>(options)) {}

void Engine::load(std::string_view text, const std::string& name) {
  state_->load([&](prolog::Loader& loader) { loader.load_text(text, name); });
}

void Engine::load_file(const std::string& path) {
  state_->load(
      [&](prolog::Loader& loader) { loader.load_file(path, state_->engine.database().user()); });
}

Query Engine::query(std::string_view goal) {
  prolog::Engine& engine = state_->engine;
  auto state = std::make_shared<detail::QueryState>();
  state->owner = state_;
  state->depth = state_->open_queries.size();
  state->checkpoint.emplace(engine);
  prolog::Reader reader(goal, engine.syntax(), engine.heap(), prolog::Reader::Ending::Optional);
  try {
    const Term term = reader.only();
    state_->translated([&] { state->query.emplace(engine, term); });
  } catch (const prolog::SyntaxError& error) {
    throw Error(describe_syntax_error(error, goal, "query"));
  }
  state->variables = reader.variables();
  state_->open_queries.push_back(state.get());
  return Query(std::move(state));
}

Explanations Engine::abduce(std::string_view goal, const AbduceOptions& options) {
  const abduce::Question question{
      .query = std::string(goal),
      .selection = {static_cast<abduction::Minimality>(options.minimal), options.limit},
      .method = static_cast<abduction::Method>(options.engine),
      .wants_proofs = options.why};
  const report::AbductionReport report =
      state_->translated([&] { return abduce::ask(state_->theory, question); });
  Explanations found{{}, report.is_complete, {}};
  for (const report::Explanation& each : report.explanations) {
    found.list.push_back({each.abduced,
                          {each.bindings.begin(), each.bindings.end()},
                          each.constraints,
                          each.cost,
                          report::to_text(each.proof)});
  }
  for (const report::Requirement& part : report.conflict) {
    found.conflict.push_back(part.text);
  }
  return found;
}

void Engine::define(std::string_view name, std::uint32_t arity, Predicate predicate) {
  detail::EngineState* const owner = state_.get();
  auto run = [owner, arity, predicate = std::move(predicate)](prolog::Engine&, prolog::Args args) {
    std::vector<Value> values;
    for (const Term arg : std::span(args, arity)) {
      values.push_back({*owner, arg.bits()});
    }
    // A query that the predicate leaves open would be in the machine's way.
    const absl::Cleanup finish(
        [owner, depth = owner->open_queries.size()] { owner->close_queries_from(depth); });
    try {
      return predicate(values);
    } catch (const std::exception& error) {
      throw prolog::Fault("foreign", {error.what()});
    }
  };
  owner->translated([&] {
    prolog::Database& database = owner->engine.database();
    prolog::Predicate& defined =
        database.definable(database.user(), {owner->engine.atom(name), arity});
    if (defined.is_defined()) {
      prolog::permission_error("redefine", "procedure", defined.functor());
    }
    defined.define({std::move(run)});
  });
}

}  // namespace culprit
