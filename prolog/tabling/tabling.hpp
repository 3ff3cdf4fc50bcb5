/// Tabling: SLG resolution by delimited continuations (Desouter et al., 2015).
#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>

#include "prolog/engine.hpp"
#include "prolog/tabling/answer_set.hpp"

namespace culprit::prolog {

/// `library/tabling.pl` drives it.
///
/// A call of a table that is still being filled is suspended, and resumed with each answer. Tables
/// that depend on one another are completed together by the oldest, their leader, and give their
/// answers only then. So a stratified negation always meets a complete table.
class Tabling : public Extension {
 public:
  explicit Tabling(Engine& engine);

  /// New clauses may change any answer.
  void finish_file() override;

 private:
  using Id = std::size_t;

  struct Consumer {
    StoredTerm suspension;  ///< The variables of the call, and the continuation.
    Id table;
    std::size_t next = 0;
    bool is_scheduled = true;
  };

  struct Table {
    StoredTerm call;
    AnswerSet answers;
    std::vector<Id> consumers;
    std::size_t depth = 0;       ///< Its place in `incomplete_`.
    std::size_t first_work = 0;  ///< What is in `work_` from here is its own component's.
    std::size_t bytes = 0;
    bool is_complete = false;
  };

  void define_builtins();
  void declare(Module& module, Functor functor);
  bool find(Args args);
  void add_answer(Id id, Term answer);
  void suspend(Id id, Term variables);
  bool resume(Id consumer);
  void close(Id leader, bool succeeded);
  void abolish();
  void charge(Table& table, std::size_t bytes);
  static bool next_answer(Engine& engine, Args args);
  static bool next_for_consumer(Engine& engine, Args args);
  [[nodiscard]] Term self() const { return Term::count(std::bit_cast<std::size_t>(this)); }

  Engine& engine_;
  absl::flat_hash_map<StoredTerm, Id> ids_;
  std::deque<Table> tables_;
  std::deque<Consumer> consumers_;
  std::vector<Id> incomplete_;        // Oldest first.
  std::vector<Id> leaders_;           // Those of them that depend on no older one.
  std::vector<Id> work_;              // Consumers with answers to take.
  std::shared_ptr<void> clause_pin_;  // Suspensions point into the code of clauses.
  StoredTerm scratch_;
  std::size_t bytes_ = 0;
};

}  // namespace culprit::prolog
