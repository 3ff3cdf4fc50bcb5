/// Forward chaining. It matches and concludes natively, and never runs a goal: it hands each one
/// back as a job for `library/pfc_jobs.pl`, which reports the result. So an action may recurse,
/// throw or post a constraint, as any Prolog goal may.
#pragma once

#include <set>

#include "pfc/agenda.hpp"
#include "pfc/truth_maintenance.hpp"

namespace culprit::pfc {

class Chainer : private TruthMaintenance::Listener {
 public:
  explicit Chainer(Engine& engine);

  // The agenda: chainer.cpp.
  /// Does the tasks above `floor`, and those in the queue, until one needs Prolog. Gives that job,
  /// or `Term::none()` when all is done. An error in a task becomes a job that throws it.
  Term work(std::size_t floor);
  /// Takes a fact from the queue, as `pfcSelect/1` or the search asks. False if it has none.
  bool take_from_queue(Handle<Fact> chosen);
  void reset();
  const Origin& origin(prolog::Module& module, prolog::SourceLine line);
  [[nodiscard]] const Rule* rule_of(Id<Fact> fact) const;

  // The left-hand side: conditions.cpp.
  /// Takes a match past the trigger's step. `used` may be none.
  void extend(Id<Trigger> trigger, Id<Fact> used, Term outgoing);
  void refute(Id<Trigger> absence, Id<Fact> fact);
  /// A goal that a Prolog rule has proved, as a fact that a trigger must use at once.
  Id<Fact> proof_of(Term goal);
  /// Starts the backward rules for a goal that the user asks, afresh if the database has changed
  /// since `note_answered`.
  void ask(Term goal);
  void note_answered() { answered_at_ = engine_.database().generation(); }

  // The right-hand side: conclusions.cpp.
  /// Gives a fact or rule the user's support. False if it had that already.
  bool add(Term term, const Origin& origin, bool is_written_there);
  void add_action(Id<Trigger> trigger, Term action);
  /// Compiles a rule, and makes dynamic the predicates that it names.
  std::unique_ptr<Rule> declare(Term rule, const Origin& origin);

  Network network;
  const Words words;
  FactBase facts;
  TruthMaintenance truth;
  Agenda agenda;
  bool is_traced = false;

 private:
  Term work_a_while(std::size_t floor);
  Term perform(Task& task);
  void announce(Id<Fact> id);
  void note_freed(Id<Trigger> trigger) override;
  void note_leaving(Id<Fact> id) override;
  void add_errand(std::string_view name, std::initializer_list<Term> args);
  void warn(const Origin& origin, const std::string& message);
  void push(Task::Kind kind, Id<Trigger> trigger, Id<Fact> fact = {});
  /// `Name(Trigger, Module:Goal, File:Line, Argument)`
  Term job(Atom name, Handle<Trigger> trigger, const Origin& origin, Term goal, Term argument);

  Id<Trigger> add_successor(Id<Trigger> id, Id<Fact> used, Step* next);
  /// As `extend`, but where there is one way on, takes it at once.
  Term go_on(Id<Trigger> id, Id<Fact> used, Term outgoing);
  Term activate(Id<Trigger> id, Term bindings);
  Relation& relation_of(Term pattern);
  void await(Id<Trigger> id, Term pattern);
  void demand(const Relation::BackwardRule& rule, Term pattern);
  Term check_absence(Id<Trigger> id, const Step::Instance& instance);
  Term match(Id<Trigger> id, Id<Fact> fact);
  Term prove(Id<Trigger> id);
  Term open(Id<Trigger> id, const Step::Instance& instance);
  [[nodiscard]] Step::Instance instance_of(Id<Trigger> id) const {
    return network.triggers[id].step->instantiate(network.triggers[id].bindings, engine_);
  }
  /// Puts a cut or a demand among those with the same bindings. Gives the first of them.
  Id<Trigger> join_alike(Id<Trigger> id);

  Term conclude(Handle<Trigger> trigger, const Origin& origin, Term right);
  /// Finds or makes the fact. `supporter` is none for the user.
  Id<Fact> believe(Term term, const Origin& origin, const Origin* written_at,
                   Id<Trigger> supporter);
  void start(Id<Fact> id, std::unique_ptr<Rule> rule);

  struct Jobs {
    Atom test, match, refute, prove, disprove, act, remove;
  };

  Engine& engine_;
  Jobs jobs_;
  Functor select_;
  std::set<Origin> origins_;
  absl::flat_hash_map<std::uint32_t, std::unique_ptr<Rule>> rules_;
  absl::flat_hash_set<Functor> warned_of_;
  const Origin* busy_with_ = nullptr;  ///< The rule of the task that is being done.
  Time asked_at_ = 0;                  ///< Older demands are out of date.
  prolog::Generation answered_at_ = 0;
  std::vector<Id<Trigger>> found_;
};

}  // namespace culprit::pfc
