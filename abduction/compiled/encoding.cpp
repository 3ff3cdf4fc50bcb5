#include "abduction/compiled/encoding.hpp"

#include <algorithm>
#include <array>

#include "abduction/compiled/demand.hpp"

namespace culprit::abduction {
namespace {

using Kind = GroundAtom::Kind;

/// A formula is copied into several places only if it has no more literals than this,
constexpr std::size_t largest_copied = 12;
/// and is built on at all only if its clauses are no longer than this.
constexpr std::size_t longest_inlined = 16;

class Encoder {
 public:
  explicit Encoder(const Grounding& grounding)
      : program_(grounding.program),
        strata_(grounding.strata),
        demand_(grounding),
        atoms_(program_.atoms.size()) {}

  Encoding encode() {
    name_observed();
    for (const GroundProgram::Hypothesis& hypothesis : program_.hypotheses) {
      result_.hypotheses.push_back(literal_of(hypothesis.atom));
    }
    find_complements();
    for (std::size_t component = 0; component < strata_.component_count(); ++component) {
      encode_component(strata_.members_of(component));
    }
    add(program_.required, result_.clauses);
    for (const AtomId atom : program_.forbidden) {
      add(-atom, result_.clauses);
    }
    for (const AtomId atom : program_.labels.empty() ? std::span<const AtomId>() : strata_.order) {
      if (program_[atom].kind != Kind::Derived) {
        result_.premises.emplace_back(atom, literal_of(atom));
      }
    }
    return std::move(result_);
  }

 private:
  /// What is known of an atom. The array is for its truth, and then for its falsity.
  struct Entry {
    std::array<std::uint32_t, 2> formulas{};  ///< Places in `formulas_`, or 0.
    Literal literal{};
    AtomId complement_of = 0;
    bool has_literal = false;
    bool has_complement = false;
  };

  Entry& entry(Condition condition) {
    return atoms_[static_cast<std::size_t>(std::abs(condition))];
  }
  static std::size_t side(Condition condition) { return condition < 0 ? 1 : 0; }
  [[nodiscard]] std::uint32_t uses(Condition condition) const { return demand_.uses(condition); }

  Literal new_variable(Scope scope) {
    result_.scopes.push_back(scope);
    return Literal::of(result_.scopes.size() - 1);
  }

  /// What every observation gives is simply true.
  void name_observed() {
    std::vector<std::uint32_t> counts(atoms_.size());
    for (std::vector<AtomId> observation : program_.observations) {
      std::sort(observation.begin(), observation.end());
      observation.erase(std::unique(observation.begin(), observation.end()), observation.end());
      for (const AtomId atom : observation) {
        if (++counts[static_cast<std::size_t>(atom)] == program_.observations.size()) {
          entry(atom).literal = Literal::constant(true);
          entry(atom).has_literal = true;
        }
      }
    }
    for (const std::vector<AtomId>& observation : program_.observations) {
      std::vector<Literal>& literals = result_.observations.emplace_back();
      for (const AtomId atom : observation) {
        if (const Literal literal = literal_of(atom); !literal.is_constant()) {
          literals.push_back(literal);
        }
      }
    }
  }

  /// Search needs `high` and `low` as two abducibles that exclude each other. If that exclusion is
  /// all that speaks against assuming one of them, and it costs nothing, then it may as well be
  /// true whenever the other is false. That halves the variables and restores propagation.
  void find_complements() {
    const auto try_complement = [&](AtomId free, AtomId other) {
      const Kind kind = program_[free].kind;
      const Kind other_kind = program_[other].kind;
      const bool may_follow =
          (kind == Kind::PerObservation && other_kind != Kind::Derived) ||
          (kind == Kind::Shared && (other_kind == Kind::Shared || other_kind == Kind::Minimised));
      if (may_follow && uses(-free) == 1 && !entry(free).has_complement &&
          entry(other).complement_of == 0) {
        entry(free).complement_of = other;
        entry(other).has_complement = true;
      }
    };
    for (const AtomId atom : program_.forbidden) {
      program_[atom].for_each_body([&](std::span<const Condition> body) {
        if (body.size() == 2 && body[0] > 0 && body[1] > 0 && body[0] != body[1]) {
          try_complement(body[0], body[1]);
          try_complement(body[1], body[0]);
        }
      });
    }
  }

  Literal literal_of(AtomId atom) {
    Entry& known = entry(atom);
    if (known.complement_of != 0) {
      return ~literal_of(known.complement_of);
    }
    if (!std::exchange(known.has_literal, true)) {
      const Kind kind = program_[atom].kind;
      const bool is_shared = kind == Kind::Minimised || kind == Kind::Shared;
      known.literal = new_variable(
          is_shared ? Scope::Shared : (kind == Kind::Observed ? Scope::Observed : Scope::Local));
    }
    return known.literal;
  }

  Literal literal_for(Condition condition) {
    return literal_of(std::abs(condition)).negated_if(condition < 0);
  }

  /// Adds the formula of a condition, for one of its uses.
  void add(Condition condition, Cnf& conjunction) {
    const std::uint32_t place = entry(condition).formulas[side(condition)];
    if (place == 0) {
      const bool is_settled = demand_.is_forced(condition) || demand_.is_forced(-condition);
      conjunction.add(is_settled ? Literal::constant(demand_.is_forced(condition))
                                 : literal_for(condition));
    } else if (demand_.use_up(condition)) {
      conjunction.conjoin(std::move(formulas_[place]));
      free_places_.push_back(place);
    } else {
      conjunction.add_all(formulas_[place]);
    }
  }

  void imply(Literal literal, const Cnf& formula) {
    const Literal otherwise = ~literal;
    result_.clauses.add_all(formula, {&otherwise, 1});
  }

  Literal name(const Cnf& formula) {
    const Literal literal = new_variable(Scope::Local);
    imply(literal, formula);
    return literal;
  }

  /// Adds the formula that makes an atom true, or for its negative, false.
  void add_definition(Condition condition, Cnf& conjunction) {
    const auto add_any_case = [&] {
      conjunction.conjoin(disjoin(cases_, namer_));
      cases_.clear();
    };
    const GroundAtom atom = program_[condition];
    atom.for_each_body([&](std::span<const Condition> body) {
      if (condition > 0) {
        Cnf& all = body.size() + 1 == atom.bodies.size() ? conjunction : cases_.emplace_back();
        for (const Condition part : body) {
          add(part, all);
        }
      } else if (body.size() == 1) {
        add(-body[0], conjunction);
      } else {
        for (const Condition part : body) {
          add(-part, cases_.emplace_back());
        }
        add_any_case();
      }
    });
    if (condition > 0 && (!cases_.empty() || atom.bodies.empty())) {
      add_any_case();
    }
  }

  Cnf definition(Condition condition) {
    Cnf formula;
    add_definition(condition, formula);
    return formula;
  }

  void encode_component(std::span<const AtomId> members) {
    if (is_recursive(members, program_)) {
      encode_recursion(members);
      return;
    }
    const bool is_derived = program_[members[0]].kind == Kind::Derived;
    for (const Condition condition : {members[0], -members[0]}) {
      if (demand_.is_forced(condition)) {
        result_.clauses.add_all(is_derived ? definition(condition) : Cnf(literal_for(condition)));
      } else if (is_derived && uses(condition) > 0) {
        keep(condition, definition(condition));
      }
    }
  }

  void keep(Condition condition, Cnf&& formula) {
    if ((uses(condition) > 1 && formula.literal_count() > largest_copied) ||
        (formula.size() > 1 && formula.longest() > longest_inlined)) {
      imply(literal_for(condition), formula);
      return;
    }
    if (free_places_.empty()) {
      free_places_.push_back(static_cast<std::uint32_t>(formulas_.size()));
      formulas_.emplace_back();
    }
    entry(condition).formulas[side(condition)] = free_places_.back();
    formulas_[free_places_.back()] = std::move(formula);
    free_places_.pop_back();
  }

  void encode_recursion(std::span<const AtomId> members) {
    Recursion recursion;
    absl::flat_hash_map<AtomId, std::size_t> places;
    for (const AtomId atom : members) {
      places.emplace(atom, places.size());
      recursion.atoms.push_back({literal_of(atom)});
    }
    for (const AtomId atom : members) {
      const Literal head = literal_of(atom);
      if (uses(-atom) > 0) {
        imply(~head, definition(-atom));
      }
      if (uses(atom) == 0) {
        continue;
      }
      std::vector<Literal> supports{~head};
      program_[atom].for_each_body([&](std::span<const Condition> body) {
        supports.push_back(add_recursive_rule(places.at(atom), body, places, recursion));
      });
      std::sort(supports.begin(), supports.end());
      result_.clauses.add(supports);
    }
    if (!recursion.rules.empty()) {
      result_.recursions.push_back(std::move(recursion));
    }
  }

  /// Gives the literal of its body.
  Literal add_recursive_rule(std::size_t head, std::span<const Condition> body,
                             const absl::flat_hash_map<AtomId, std::size_t>& places,
                             Recursion& recursion) {
    Recursion::Rule rule{head, {}, {}, {}};
    Cnf outer;
    Cnf whole;
    for (const Condition condition : body) {
      const auto inner = places.find(condition);
      add(condition, inner == places.end() ? outer : whole);
      if (inner != places.end()) {
        rule.inner.push_back(inner->second);
        recursion.atoms[inner->second].uses.push_back(recursion.rules.size());
      }
    }
    // A literal of the model's own tells more than a new name, which it may leave false.
    const bool is_literal = outer.size() == 1 && outer.literal_count() == 1;
    rule.outer =
        outer.is_true() ? Literal::constant(true) : (is_literal ? outer[0][0] : name(outer));
    whole.add(rule.outer);
    rule.body = name(whole);
    recursion.atoms[head].rules.push_back(recursion.rules.size());
    return recursion.rules.emplace_back(std::move(rule)).body;
  }

  const GroundProgram& program_;
  const Strata& strata_;
  Demand demand_;
  Encoding result_;
  std::vector<Entry> atoms_;
  std::vector<Cnf> formulas_{1};
  std::vector<std::uint32_t> free_places_;
  std::vector<Cnf> cases_;
  Namer namer_ = [this](const Cnf& formula) { return name(formula); };
};

}  // namespace

Encoding encode(const Grounding& grounding) { return Encoder(grounding).encode(); }

}  // namespace culprit::abduction
