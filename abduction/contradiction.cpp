#include "abduction/contradiction.hpp"

#include <absl/cleanup/cleanup.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <numeric>
#include <thread>

#include "abduction/abduce.hpp"
#include "base/text_file.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

/// Asks for a stop after a while, or when `outer` does.
class Patience {
 public:
  Patience(std::chrono::seconds longest, const std::stop_token& outer)
      : follower_(outer, [this] { source_.request_stop(); }),
        timer_([this, longest](const std::stop_token& ended) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any().wait_for(lock, ended, longest, [] { return false; });
          source_.request_stop();
        }) {}

  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::stop_callback<std::function<void()>> follower_;
  std::jthread timer_;
};

/// The parts of a problem, each of which can be left out: the goals, then the integrity rules, the
/// clauses of `ic_violated`, and the observations.
class Parts {
 public:
  Parts(Theory& theory, const Problem& problem)
      : theory_(theory),
        engine_(theory.engine()),
        problem_(problem),
        goals_(prolog::operands_of(problem.goal, ","_atom)),
        violated_(engine_.database().user().predicate({engine_.atom("ic_violated"), 0})) {
    for (const chr::SourceRule& rule : theory.chr().program().rules) {
      (theory.is_integrity_constraint(rule) ? rules_ : other_rules_).push_back(rule);
    }
    for (auto cursor = violated_.all_clauses(engine_.database().generation()); !cursor.is_done();) {
      const prolog::Clause& clause = cursor.take();
      const auto [head, body] = clause.restore(engine_.heap());
      denials_.push_back(
          {{engine_.heap().compound(":-"_atom, {head, body}), engine_.heap()}, clause.source});
    }
  }

  [[nodiscard]] std::size_t count() const {
    return goals_.size() + rules_.size() + denials_.size() + problem_.observations.size();
  }

  [[nodiscard]] Contradiction chosen(std::span<const std::size_t> places) const {
    Contradiction parts;
    for (std::size_t place : places) {
      if (place < goals_.size()) {
        parts.goals.push_back(goals_[place]);
      } else if ((place -= goals_.size()) < rules_.size()) {
        parts.constraints.push_back({rules_[place].clause, rules_[place].line});
      } else if ((place -= rules_.size()) < denials_.size()) {
        parts.constraints.push_back(denials_[place]);
      } else {
        parts.observations.push_back(place - denials_.size());
      }
    }
    return parts;
  }

  /// Leaves the theory with just these constraints.
  void put_in_force(const Contradiction& parts) {
    prolog::Database& database = engine_.database();
    std::vector<chr::SourceRule> rules = other_rules_;
    database.erase_clauses(violated_);
    for (const auto& [clause, line] : parts.constraints) {
      if (const Term term = clause.restore(engine_.heap()); term.is(":-"_atom, 2)) {
        database.add({violated_, database.user(), {term.arg(0), term.arg(1)}}, prolog::End::Back,
                     line, engine_.heap());
      } else {
        rules.push_back({clause, &database.user(), line});
      }
    }
    theory_.chr().replace_rules(std::move(rules));
  }

  /// Nothing if the engine cannot tell. Without a goal that bounded it, a search may never end.
  std::optional<bool> is_explained(const Contradiction& parts) {
    constexpr std::chrono::seconds longest(10);
    const prolog::Checkpoint checkpoint(engine_);
    put_in_force(parts);
    const Patience patience(longest, problem_.stop);
    Problem smaller{.goal = "true"_atom,
                    .minimised = problem_.minimised,
                    .selection = {Minimality::None, 1},
                    .method = problem_.method,
                    .stop = patience.token(),
                    .may_be_open = true};
    for (auto goal = parts.goals.rbegin(); goal != parts.goals.rend(); ++goal) {
      smaller.goal = engine_.heap().compound(","_atom, {*goal, smaller.goal});
    }
    for (const std::size_t place : parts.observations) {
      smaller.observations.push_back(problem_.observations[place]);
    }
    if (smaller.observations.empty() && !problem_.observations.empty()) {
      return true;
    }
    const absl::Cleanup restore = [&, outer = engine_.machine().stop_token()] {
      engine_.machine().stop_on(outer);
    };
    engine_.machine().stop_on(smaller.stop);
    try {
      const Answer answer = abduce(theory_, smaller);
      const bool is_known = !answer.explanations.empty() || answer.ending < Ending::Pruned;
      return is_known ? std::optional(!answer.explanations.empty()) : std::nullopt;
    } catch (const prolog::Thrown&) {
      return std::nullopt;
    } catch (const std::runtime_error&) {
      return std::nullopt;
    }
  }

 private:
  Theory& theory_;
  Engine& engine_;
  const Problem& problem_;
  std::vector<Term> goals_;
  prolog::Predicate& violated_;
  std::vector<chr::SourceRule> rules_;
  std::vector<chr::SourceRule> other_rules_;
  std::vector<Contradiction::Constraint> denials_;
};

}  // namespace

/// Leaves out ever smaller runs of parts, wherever what is left still has no explanation.
Contradiction find_contradiction(Theory& theory, const Problem& problem) {
  Parts parts(theory, problem);
  std::vector<std::size_t> kept(parts.count());
  std::iota(kept.begin(), kept.end(), 0);
  const absl::Cleanup restore = [&, all = parts.chosen(kept),
                                 rules = theory.chr().program().rules] {
    parts.put_in_force(all);
    theory.chr().replace_rules(rules);
  };
  bool is_minimal = true;
  for (std::size_t run = std::bit_floor(kept.size()); run > 0; run /= 2) {
    for (std::size_t end = kept.size(); end > 0 && !problem.stop.stop_requested();) {
      const std::size_t start = end - std::min(end, run);
      std::vector<std::size_t> fewer = kept;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(start),
                  fewer.begin() + static_cast<std::ptrdiff_t>(end));
      const std::optional<bool> is_explained = parts.is_explained(parts.chosen(fewer));
      is_minimal = is_minimal && (is_explained.has_value() || run > 1);
      kept = is_explained.value_or(true) ? kept : fewer;
      end = start;
    }
  }
  Contradiction contradiction = parts.chosen(kept);
  contradiction.is_minimal = is_minimal && !problem.stop.stop_requested();
  return contradiction;
}

}  // namespace culprit::abduction
