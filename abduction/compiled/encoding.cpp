#include "abduction/compiled/encoding.hpp"

#include <algorithm>
#include <array>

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
      : program_(grounding.program), strata_(grounding.strata), atoms_(program_.atoms.size()) {}

  Encoding encode() {
    count_uses();
    name_observed();
    for (const GroundProgram::Hypothesis& hypothesis : program_.hypotheses) {
      result_.hypotheses.push_back(literal_of(hypothesis.atom));
    }
    find_complements();
    std::size_t start = 0;
    for (const std::size_t end : strata_.component_ends) {
      encode_component(std::span(strata_.order).subspan(start, end - start));
      start = end;
    }
    result_.clauses.conjoin(take(program_.required));
    for (const AtomId atom : program_.forbidden) {
      result_.clauses.conjoin(take(-atom));
    }
    for (const AtomId atom : program_.labels.empty() ? std::span<const AtomId>() : strata_.order) {
      if (program_[atom].kind != Kind::Derived) {
        result_.premises.emplace_back(atom, literal_of(atom));
      }
    }
    return std::move(result_);
  }

 private:
  /// What is known of an atom. The arrays are for its truth, and then for its falsity.
  struct Entry {
    std::array<std::uint32_t, 2> uses{};
    std::array<std::uint32_t, 2> formulas{};  ///< Places in `formulas_`, or 0.
    std::optional<Literal> literal;
    AtomId complement_of = 0;
    bool has_complement = false;
  };

  Entry& entry(Condition condition) {
    return atoms_[static_cast<std::size_t>(std::abs(condition))];
  }
  static std::size_t side(Condition condition) { return condition < 0 ? 1 : 0; }
  std::uint32_t& uses(Condition condition) { return entry(condition).uses[side(condition)]; }

  Literal new_variable(Scope scope) {
    result_.scopes.push_back(scope);
    return Literal::of(result_.scopes.size() - 1);
  }

  /// From the roots down. The atoms of a recursive component are needed in the same ways.
  void count_uses() {
    ++uses(program_.required);
    for (const AtomId atom : program_.forbidden) {
      ++uses(-atom);
    }
    for (std::size_t component = strata_.component_ends.size(); component-- > 0;) {
      const std::size_t start = component == 0 ? 0 : strata_.component_ends[component - 1];
      const auto members =
          std::span(strata_.order).subspan(start, strata_.component_ends[component] - start);
      for (const int sign : {1, -1}) {
        if (std::any_of(members.begin(), members.end(),
                        [&](AtomId atom) { return uses(sign * atom) > 0; })) {
          count_conditions(members, sign);
        }
      }
    }
  }

  void count_conditions(std::span<const AtomId> members, int sign) {
    for (const AtomId atom : members) {
      for (const Condition condition : program_[atom].bodies) {
        uses(sign * condition) += condition != 0 ? 1 : 0;
      }
    }
  }

  /// What every observation gives is simply true.
  void name_observed() {
    std::vector<std::size_t> counts(atoms_.size());
    for (std::vector<AtomId> observation : program_.observations) {
      std::sort(observation.begin(), observation.end());
      observation.erase(std::unique(observation.begin(), observation.end()), observation.end());
      for (const AtomId atom : observation) {
        if (++counts[static_cast<std::size_t>(atom)] == program_.observations.size()) {
          entry(atom).literal = Literal::constant(true);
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
    if (!known.literal) {
      const Kind kind = program_[atom].kind;
      const bool is_shared = kind == Kind::Minimised || kind == Kind::Shared;
      known.literal = new_variable(
          is_shared ? Scope::Shared : (kind == Kind::Observed ? Scope::Observed : Scope::Local));
    }
    return *known.literal;
  }

  /// The formula of a condition, for one of its uses.
  Cnf take(Condition condition) {
    const std::uint32_t place = entry(condition).formulas[side(condition)];
    if (place == 0) {
      return Cnf(literal_of(std::abs(condition)).negated_if(condition < 0));
    }
    if (--uses(condition) > 0) {
      return formulas_[place];
    }
    free_places_.push_back(place);
    return std::move(formulas_[place]);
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

  Cnf all_of(std::span<const Condition> body) {
    Cnf all;
    for (const Condition condition : body) {
      all.conjoin(take(condition));
    }
    return all;
  }

  /// The formula that makes an atom true, or for its negative, false.
  Cnf definition(Condition condition) {
    Cnf none;
    cases_.clear();
    program_[condition].for_each_body([&](std::span<const Condition> body) {
      if (condition > 0) {
        cases_.push_back(all_of(body));
        return;
      }
      for (const Condition part : body) {
        cases_.push_back(take(-part));
      }
      none.conjoin(disjoin(cases_, namer_));
      cases_.clear();
    });
    return condition > 0 ? disjoin(cases_, namer_) : std::move(none);
  }

  void encode_component(std::span<const AtomId> members) {
    const AtomId first = members.front();
    if (program_[first].kind != Kind::Derived) {
      return;
    }
    const std::span<const Condition> conditions = program_[first].bodies;
    if (members.size() > 1 || std::count(conditions.begin(), conditions.end(), first) > 0) {
      encode_recursion(members);
      return;
    }
    for (const Condition condition : {first, -first}) {
      if (uses(condition) > 0) {
        keep(condition, definition(condition));
      }
    }
  }

  void keep(Condition condition, Cnf formula) {
    if ((uses(condition) > 1 && formula.literal_count() > largest_copied) ||
        (formula.size() > 1 && formula.longest() > longest_inlined)) {
      imply(literal_of(std::abs(condition)).negated_if(condition < 0), formula);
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
      (inner == places.end() ? outer : whole).conjoin(take(condition));
      if (inner != places.end()) {
        rule.inner.push_back(inner->second);
        recursion.atoms[inner->second].uses.push_back(recursion.rules.size());
      }
    }
    // A literal of the model's own tells more than a new name, which it may leave false.
    const bool is_literal = outer.size() == 1 && outer.literal_count() == 1;
    rule.outer =
        outer.is_true() ? Literal::constant(true) : (is_literal ? outer[0][0] : name(outer));
    whole.conjoin(Cnf(rule.outer));
    rule.body = name(whole);
    recursion.atoms[head].rules.push_back(recursion.rules.size());
    return recursion.rules.emplace_back(std::move(rule)).body;
  }

  const GroundProgram& program_;
  const Strata& strata_;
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
