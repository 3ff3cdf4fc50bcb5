#include "abduction/search/search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "prolog/builtins/arguments.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {

void Search::run() {
  Engine& engine = theory_.engine();
  prolog::Heap& heap = engine.heap();
  const prolog::Checkpoint checkpoint(engine);
  std::vector<Term> observations;
  observations.reserve(problem_.observations.size());
  for (const std::vector<Term>& facts : problem_.observations) {
    observations.push_back(heap.list(facts));
  }
  const auto holds_for_goal = [&](std::string_view name) {
    return theory_.run("abduction_search", engine.compound(name, {problem_.goal}));
  };
  theory_.warn_of_stray_costs();
  theory_.run("abduction_search",
              engine.compound("prepare", {problem_.goal, heap.list(observations)}));
  // Rounds of growing size are not for every theory. A failed assumption would send a clause with a
  // cut down a path that Prolog never takes, and each round would change the database again.
  const auto [minimality, limit, covers_ties] = problem_.selection;
  if ((minimality == Minimality::Cardinality ||
       (!theory_.has_costs() && (minimality == Minimality::LeastCost ||
                                 (minimality == Minimality::Subset && limit != 0)))) &&
      !holds_for_goal("may_commit") && !holds_for_goal("may_have_effect")) {
    allowed_size_ = 0;
  }
  answer_.is_proved_minimal = allowed_size_.has_value();
  const Term search = engine.compound(
      "search", {problem_.goal, heap.list(problem_.variables), heap.list(observations),
                 prolog::boolean_term(problem_.wants_proofs)});
  while (!theory_.run("abduction_search", search)) {
    const bool has_least = minimality != Minimality::Subset && problem_.variables.empty() &&
                           std::ranges::any_of(answer_.explanations, [&](const Explanation& each) {
                             return each.members.size() <= allowed_size_;
                           });
    if (!std::exchange(has_pruned_, false) || has_least) {
      answer_.is_proved_minimal = true;
      note_cuts();
      return;
    }
    allowed_size_ = allowed_size_.value_or(0) + 1;
  }
  answer_.ending = Ending::Limited;
  answer_.is_proved_minimal = true;
}

void Search::note_cuts() {
  if (open_calls_ != 0) {
    answer_.ending = Ending::Pruned;
    answer_.is_proved_minimal = false;
    theory_.engine().streams().report(
        "warning: a cut or once/1 followed an abducible, and the search engine kept only the first "
        "proof. There may be other explanations.");
  }
}

bool Search::may_assume(Term atom) {
  if (!allowed_size_ || !theory_.is_minimised(atom, problem_) || !prolog::is_ground(atom)) {
    return true;
  }
  const Term assumed = assumed_.is_none() ? prolog::nil_atom : assumed_;
  std::size_t size = 0;
  for (Term rest = assumed; rest.is_cons(); rest = rest.arg(1), ++size) {
    if (prolog::identical(rest.arg(0), atom)) {
      return true;
    }
  }
  if (size == *allowed_size_) {
    has_pruned_ = true;
    return false;
  }
  theory_.engine().trail().assign_root(assumed_, theory_.engine().heap().cons(atom, assumed));
  return true;
}

std::size_t Search::place_of(Term atom) {
  StoredTerm stored(atom, theory_.engine().heap());
  if (!places_.contains(stored)) {
    costs_.push_back(theory_.cost_of(atom));
    places_.emplace(stored, answer_.abducibles.size());
    answer_.abducibles.push_back(stored);
  }
  return places_.at(stored);
}

bool Search::take(Term whole, Term named) {
  prolog::Heap& heap = theory_.engine().heap();
  if (!problem_.may_be_open && !prolog::is_ground(whole.arg(1))) {
    throw Unsupported(fmt::format("a proof ends with {} not fully bound",
                                  prolog::quoted_text(named.arg(1), theory_.engine().syntax())));
  }
  const auto [binding, is_new] =
      bindings_.try_emplace(StoredTerm(whole.arg(0), heap), bindings_.size());
  if (is_new) {
    answer_.bindings.push_back(binding->first);
  }
  Explanation explanation{.members = {}, .binding = binding->second};
  for (const Term atom : prolog::list_items(named.arg(1))) {
    const std::size_t place = explanation.members.emplace_back(place_of(atom));
    if (!costs_[place]) {
      return false;
    }
    explanation.cost += costs_[place].value_or(0);
  }
  std::ranges::sort(explanation.members);
  const bool is_plain =
      !problem_.may_be_open || (prolog::is_ground(whole.arg(1)) && whole.arg(2).is_nil());
  const bool lists_all = problem_.selection.minimality == Minimality::None;
  if (!is_plain || problem_.wants_proofs || lists_all) {
    explanation.whole = std::make_shared<StoredTerm>(whole, heap);
  }
  if (lists_all) {
    answer_.explanations.push_back(std::move(explanation));
    if (problem_.on_found) {
      problem_.on_found(answer_);
    }
    return answer_.explanations.size() == problem_.selection.limit;
  }
  std::vector<std::size_t> key = explanation.members;
  key.push_back(explanation.binding);
  if (is_plain && !seen_.insert(std::move(key)).second) {
    return false;
  }
  // What is not ground escapes the count, and so may come before a smaller one.
  answer_.is_proved_minimal =
      answer_.is_proved_minimal && explanation.members.size() <= allowed_size_;
  add_minimal(std::move(explanation));
  return has_enough();
}

/// Up to the names of variables, and with the constraints counted as members.
bool Search::holds(const Explanation& large, const Explanation& small) {
  if (large.binding != small.binding || small.members.size() > large.members.size()) {
    return false;
  }
  if (!small.whole) {
    return std::ranges::includes(large.members, small.members);
  }
  Engine& engine = theory_.engine();
  const prolog::Checkpoint checkpoint(engine);
  return theory_.run(
      "abduction_search",
      engine.compound("holds", {as_term(large, answer_, engine), as_term(small, answer_, engine)}));
}

void Search::add_minimal(Explanation explanation) {
  std::vector<Explanation>& kept = answer_.explanations;
  if (std::ranges::none_of(kept, [&](const Explanation& old) { return holds(explanation, old); })) {
    std::erase_if(kept, [&](const Explanation& old) { return holds(old, explanation); });
    kept.push_back(std::move(explanation));
  }
}

/// One past the limit shows that the list is cut. All smaller ones were found in earlier rounds.
bool Search::has_enough() const {
  const auto [minimality, limit, covers_ties] = problem_.selection;
  if (limit == 0 || !allowed_size_ || theory_.has_costs() || answer_.explanations.size() <= limit) {
    return false;
  }
  std::vector<std::size_t> fewest(answer_.bindings.size(), *allowed_size_);
  for (const Explanation& each : answer_.explanations) {
    if (minimality != Minimality::Subset) {
      fewest[each.binding] = std::min(fewest[each.binding], each.members.size());
    }
  }
  const auto is_settled = [&](const Explanation& each) {
    return each.members.size() <= fewest[each.binding];
  };
  if (covers_ties) {  // Only the rounds before this one have found all of their size.
    return std::cmp_greater_equal(
        std::ranges::count_if(
            answer_.explanations,
            [&](const Explanation& each) { return each.members.size() < *allowed_size_; }),
        limit);
  }
  return static_cast<std::size_t>(std::ranges::count_if(answer_.explanations, is_settled)) > limit;
}

void Search::define_builtins(Theory& theory) {
  theory.engine().define("$explanation", 2, [&theory](Engine&, prolog::Args args) {
    return theory.search != nullptr && theory.search->take(args[0], args[1]);
  });
  theory.engine().define(
      "$enter_abducible", 1,
      [&theory](Engine&, prolog::Args args) {
        const bool may = theory.search != nullptr && theory.search->may_assume(args[0]);
        if (may) {
          ++theory.search->open_calls_;
        }
        return may;
      },
      prolog::Builtin::Kind::Inline);
  theory.engine().define(
      "$leave_abducible", 0,
      [&theory](Engine&, prolog::Args) {
        if (theory.search != nullptr) {
          --theory.search->open_calls_;
        }
        return false;
      },
      prolog::Builtin::Kind::Inline);
  theory.engine().define("$is_impossible", 1, [&theory](Engine&, prolog::Args args) {
    return !theory.cost_of(args[0]);
  });
  theory.engine().define(
      "$is_minimised", 1,
      [&theory](Engine&, prolog::Args args) {
        return theory.search != nullptr && theory.is_minimised(args[0], theory.search->problem_);
      },
      prolog::Builtin::Kind::Test);
}

}  // namespace culprit::abduction
