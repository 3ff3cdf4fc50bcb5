/// Culprit's Prolog, CHR, Pfc and abduction, for use in a C++ program. Include
/// <culprit/culprit.hpp>.
///
///     culprit::Engine engine;
///     engine.load("parent(ann, bob). parent(ann, cy).");
///     for (culprit::Query query = engine.query("parent(ann, X)"); query.next();) {
///       std::cout << query["X"].text() << '\n';
///     }
#pragma once

#include <cstdint>
#include <culprit/choices.hpp>
#include <culprit/error.hpp>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace culprit {

namespace detail {
struct EngineState;
struct QueryState;
}  // namespace detail

/// A view of a term. It is valid until its query moves on, or its predicate returns.
class Value {
 public:
  enum class Kind : std::uint8_t { Variable, Integer, Number, Atom, String, Compound };

  [[nodiscard]] Kind kind() const;
  // These throw `Error` for a term of another kind.
  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string name() const;              ///< Of an atom or a compound.
  [[nodiscard]] std::vector<Value> arguments() const;  ///< Of an atom or a compound.
  [[nodiscard]] std::vector<Value> items() const;      ///< Of a list.
  /// The characters of an atom or a string, and any other term as `writeq/1` writes it.
  [[nodiscard]] std::string text() const;

  // For predicates: each unifies the term, and says whether that succeeded.
  [[nodiscard]] bool unify(const Value& other) const;
  [[nodiscard]] bool unify_integer(std::int64_t value) const;
  [[nodiscard]] bool unify_float(double value) const;
  [[nodiscard]] bool unify_atom(std::string_view name) const;
  [[nodiscard]] bool unify_parsed(std::string_view term) const;

 private:
  friend class Engine;
  friend class Query;
  Value(detail::EngineState& engine, std::uint64_t cell) : engine_(&engine), cell_(cell) {}

  detail::EngineState* engine_;
  std::uint64_t cell_;
};

/// Queries nest: while a newer one is open, an older one cannot move on. Ending one ends all that
/// are newer.
class Query {
 public:
  Query(Query&&) noexcept = default;
  Query& operator=(Query&&) = delete;
  ~Query();

  /// Moves to the first answer, or the next. False when there is none.
  bool next();
  /// What a variable of the goal stands for in this answer.
  Value operator[](std::string_view variable) const;

 private:
  friend class Engine;
  explicit Query(std::shared_ptr<detail::QueryState> state) : state_(std::move(state)) {}

  std::shared_ptr<detail::QueryState> state_;
};

struct AbduceOptions {
  using Minimal = culprit::Minimal;
  using Method = culprit::Method;

  Minimal minimal = Minimal::Subset;
  std::size_t limit = 0;  ///< Only so many of the cheapest. 0 is all.
  Method engine = Method::Auto;
  bool why = false;  ///< Gives each explanation its proof.
};

/// Terms are as `writeq/1` writes them.
struct Explanation {
  std::vector<std::string> abduced;
  std::map<std::string, std::string> bindings;  ///< By the name of the goal's variable.
  std::vector<std::string> constraints;         ///< On what is left unbound.
  double cost = 0;
  std::string proof;  ///< An indented tree.
};

struct Explanations {
  std::vector<Explanation> list;  ///< The cheapest first.
  bool is_complete = false;       ///< False after a stop, or if the limit cut the list.
  /// If there is none: goals and integrity constraints that cannot hold together.
  std::vector<std::string> conflict;
};

/// Engines share nothing. Use each from one thread at a time.
class Engine {
 public:
  struct Options {
    std::ostream* output = nullptr;    ///< For `write/1` and the like. Null drops it.
    std::ostream* warnings = nullptr;  ///< For `user_error` too.
    std::size_t memory_limit = std::size_t{1} << 30;
    std::stop_token stop{};
  };

  Engine() : Engine(Options()) {}
  explicit Engine(const Options& options);
  Engine(Engine&&) noexcept = default;
  Engine& operator=(Engine&&) noexcept = default;

  /// Adds clauses and runs directives. `name` stands for the text in messages.
  void load(std::string_view text, const std::string& name = "text");
  void load_file(const std::string& path);
  Query query(std::string_view goal);
  /// What must be assumed for the goal to hold. After a stop, it gives what it has found.
  Explanations abduce(std::string_view goal, const AbduceOptions& options = {});

  /// A predicate with one answer at most. If it throws, the goal gets `error(foreign(What), _)`.
  using Predicate = std::function<bool(std::span<const Value> arguments)>;
  void define(std::string_view name, std::uint32_t arity, Predicate predicate);

 private:
  std::shared_ptr<detail::EngineState> state_;
};

}  // namespace culprit
