#include "abduction/compiled/proofs.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "abduction/compiled/observations.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::abduction {
namespace {

using Body = std::span<const Condition>;

/// The true atoms, each with the body that first made it so. Such bodies form no circle.
class Derivation {
 public:
  explicit Derivation(const Grounding& grounding)
      : program_(grounding.program), strata_(grounding.strata) {}

  void assume(AtomId atom) { reasons_.emplace(atom, Body()); }
  [[nodiscard]] Body reason_for(AtomId atom) const { return reasons_.at(atom); }
  /// A false condition of each body of a false atom.
  [[nodiscard]] std::vector<Condition> obstacles(AtomId atom) const {
    std::vector<Condition> found;
    program_[atom].for_each_body([&](Body body) {
      if (const auto lacking = first_false(body); lacking != body.end()) {
        found.push_back(*lacking);
      }
    });
    return found;
  }

  void derive() {
    for (std::size_t component = 0; component < strata_.component_count(); ++component) {
      const std::span<const AtomId> members = strata_.members_of(component);
      std::vector<AtomId> waiting(members.begin(), members.end());
      for (std::size_t next = 0; next < waiting.size(); ++next) {
        if (const AtomId atom = waiting[next]; try_to_derive(atom)) {
          const std::vector<AtomId> woken = std::move(watchers_[atom]);
          waiting.insert(waiting.end(), woken.begin(), woken.end());
        }
      }
    }
  }

 private:
  [[nodiscard]] Body::iterator first_false(Body body) const {
    return std::ranges::find_if(body, [&](Condition condition) {
      return reasons_.contains(std::abs(condition)) != (condition > 0);
    });
  }

  bool try_to_derive(AtomId atom) {
    const std::size_t before = reasons_.size();
    program_[atom].for_each_body([&](Body body) {
      const auto lacking = first_false(body);
      if (lacking == body.end()) {
        reasons_.emplace(atom, body);
      } else if (!reasons_.contains(atom) && strata_.are_together(atom, *lacking)) {
        watchers_[*lacking].push_back(atom);
      }
    });
    return reasons_.size() > before;
  }

  const GroundProgram& program_;
  const Strata& strata_;
  absl::flat_hash_map<AtomId, Body> reasons_;
  absl::flat_hash_map<AtomId, std::vector<AtomId>> watchers_;
};

class ProofWriter {
 public:
  ProofWriter(const GroundProgram& program, Engine& engine) : program_(program), engine_(engine) {}

  void line(std::size_t depth, Term goal, Term reason) {
    lines.push_back(engine_.compound("line", {Term::count(depth), goal, reason}));
  }

  void write(const Derivation& derivation, std::size_t first_depth) {
    absl::flat_hash_set<Condition> shown;
    std::vector<std::pair<Condition, std::size_t>> waiting{{program_.required, first_depth}};
    while (!waiting.empty()) {
      const Condition condition = waiting.back().first;
      std::size_t depth = waiting.back().second;
      waiting.pop_back();
      const Term goal = label_of(std::abs(condition));
      if (condition < 0) {
        if (!goal.is_none()) {
          line(depth, engine_.compound("\\+", {goal}), engine_.atom("absent"));
        } else if (shown.insert(condition).second) {
          // It stands for no goal of the theory, such as "an earlier clause has cut". Its parts do.
          const std::vector<Condition> parts = derivation.obstacles(-condition);
          std::transform(parts.rbegin(), parts.rend(), std::back_inserter(waiting),
                         [&](Condition part) { return std::pair(-part, depth); });
        }
        continue;
      }
      Body body = derivation.reason_for(condition);
      const Term clause = body.empty() ? Term::none() : label_of(std::abs(body.back()));
      const bool has_clause = !clause.is_none() && clause.is(engine_.atom("$by"), 2);
      body = body.first(body.size() - (has_clause ? 1 : 0));
      if (!goal.is_none() && condition != program_.required) {
        const bool is_new = shown.insert(condition).second || body.empty();
        line(
            depth++, goal,
            is_new ? reason(condition, has_clause ? clause : Term::none()) : engine_.atom("again"));
        if (!is_new) {
          continue;
        }
      }
      for (const Term fact : prolog::list_items(has_clause ? clause.arg(1) : prolog::nil_atom)) {
        line(depth, fact, engine_.atom("given"));
      }
      for (auto part = body.rbegin(); part != body.rend(); ++part) {
        waiting.emplace_back(*part, depth);
      }
    }
  }

  std::vector<Term> lines;

 private:
  Term label_of(AtomId atom) {
    const auto found = program_.labels.find(atom);
    return found != program_.labels.end() ? found->second.restore(engine_.heap()) : Term::none();
  }

  Term reason(AtomId atom, Term clause) {
    if (const auto kind = program_[atom].kind; kind != GroundAtom::Kind::Derived) {
      return engine_.atom(kind == GroundAtom::Kind::Observed ? "observed" : "abduced");
    }
    const bool is_fact = program_[atom].bodies.size() == 1;
    return clause.is_none() ? engine_.atom(is_fact ? "given" : "holds")
                            : engine_.compound("clause", {clause.arg(0)});
  }

  const GroundProgram& program_;
  Engine& engine_;
};

}  // namespace

/// The solver finds again what else was assumed, in each observation.
void add_proofs(const Grounding& grounding, const Encoding& encoding,
                std::span<Explanation> explanations, const Answer& answer, Engine& engine) {
  SatSolver solver(engine.machine().stop_token());
  Observations observations(encoding, solver);
  observations.enter_all();
  const std::size_t count = encoding.observations.size();
  for (Explanation& explanation : explanations) {
    std::vector<Literal> assumptions;
    for (std::size_t place = 0; place < encoding.hypotheses.size(); ++place) {
      assumptions.push_back(
          observations.shared(encoding.hypotheses[place])
              .negated_if(!std::ranges::binary_search(explanation.members, place)));
    }
    do {
      if (!solver.solve(assumptions)) {
        throw std::logic_error("an explanation has no proof");
      }
    } while (!observations.confirm_model());
    const prolog::Checkpoint checkpoint(engine);
    ProofWriter writer(grounding.program, engine);
    for (std::size_t number = 0; number < count; ++number) {
      Derivation derivation(grounding);
      for (const auto& [atom, literal] : encoding.premises) {
        if (solver.is_true(observations.in_copy(literal, number))) {
          derivation.assume(atom);
        }
      }
      derivation.derive();
      if (count > 1) {
        writer.line(0, engine.compound("observation", {Term::count(number + 1)}),
                    engine.atom("holds"));
      }
      writer.write(derivation, count > 1 ? 1 : 0);
    }
    const Term whole = as_term(explanation, answer, engine);
    std::vector<Term> members = prolog::list_items(whole.arg(1));
    std::ranges::sort(members,
                      [&](Term a, Term b) { return compare(a, b, engine.syntax().atoms) < 0; });
    whole.args()[1] = engine.heap().list(members);
    whole.args()[3] = engine.heap().list(writer.lines);
    explanation.whole = std::make_shared<StoredTerm>(whole, engine.heap());
  }
}

}  // namespace culprit::abduction
