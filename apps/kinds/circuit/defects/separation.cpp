#include "apps/kinds/circuit/defects/separation.hpp"

#include <algorithm>
#include <set>

#include "apps/kinds/circuit/circuit_clauses.hpp"
#include "apps/kinds/circuit/defects/board.hpp"

namespace culprit::circuit::defects {
namespace {

std::vector<Defect> always_acting(std::vector<Defect> defects) {
  for (Defect& defect : defects) {
    defect.active.clear();
  }
  return defects;
}

/// Two defective copies of what feeds some sites, one of which must differ between them. The copies
/// share what no difference in their defects reaches.
class Miter {
 public:
  Miter(const Sites& sites, const std::vector<Defect>& first, const std::vector<Defect>& second,
        std::span<const Site> compared, const std::stop_token& stop)
      : solver(stop), sites_(sites), copies_{Copy{first}, Copy{second}} {
    for (Copy& copy : copies_) {
      copy.values.resize(sites.size());
    }
    for (const Site site : in_order(compared)) {
      add(site);
    }
    std::vector<Literal> differences;
    for (const Site site : compared) {
      if (value(0, site) != value(1, site)) {
        differences.push_back(logic_.differ(value(0, site), value(1, site)));
      }
    }
    solver.add(differences);
  }

  /// The constant true for a site that does not matter.
  [[nodiscard]] Literal value(std::size_t copy, Site site) const {
    return copies_[copy].values[site];
  }

  abduction::SatSolver solver;
  std::vector<std::pair<Site, Literal>> applied;  ///< The inputs that feed the compared sites.

 private:
  struct Copy {
    const std::vector<Defect>& defects;
    std::vector<Literal> values{};
    std::vector<Site> awaited{};  ///< Wires that a defect has read before their turn.

    [[nodiscard]] const Defect* defect_at(Site site) const {
      const auto found = std::ranges::find(defects, site, &Defect::site);
      return found != defects.end() ? &*found : nullptr;
    }
  };

  [[nodiscard]] std::vector<Site> in_order(std::span<const Site> compared) const {
    std::vector<bool> is_needed(sites_.size());
    std::vector<Site> needed;
    for (std::vector<Site> waiting(compared.begin(), compared.end()); !waiting.empty();) {
      const Site site = waiting.back();
      waiting.pop_back();
      if (!is_needed[site]) {
        is_needed[needed.emplace_back(site)] = true;
        std::ranges::copy(sites_.pins(site), std::back_inserter(waiting));
        for (const Copy& copy : copies_) {
          if (const Defect* defect = copy.defect_at(site)) {
            std::ranges::copy(defect->other_wires(), std::back_inserter(waiting));
          }
        }
      }
    }
    std::ranges::sort(needed);
    return needed;
  }

  void add(Site site) {
    const std::span<const Site> pins = sites_.pins(site);
    const auto right_in = [&](std::size_t copy) {
      return sites_.function(site, logic_, [&](std::size_t pin) { return value(copy, pins[pin]); });
    };
    const auto is_shared = [&](Site each) {
      return each < site && value(0, each) == value(1, each);
    };
    const Literal right = site < sites_.input_count() ? solver.new_variable() : right_in(0);
    if (site < sites_.input_count()) {
      applied.emplace_back(site, right);
    }
    const bool is_right_shared = std::ranges::all_of(pins, is_shared);
    const Literal first = under_defect(copies_[0], site, right);
    const Defect* const one = copies_[0].defect_at(site);
    const Defect* const other = copies_[1].defect_at(site);
    const bool is_same = is_right_shared && one != nullptr && other != nullptr && *one == *other &&
                         std::ranges::all_of(one->other_wires(), is_shared);
    settle(copies_[1], site,
           is_same ? first : under_defect(copies_[1], site, is_right_shared ? right : right_in(1)));
    settle(copies_[0], site, first);
  }

  Literal under_defect(Copy& copy, Site site, Literal right) {
    const Defect* const defect = copy.defect_at(site);
    if (defect == nullptr) {
      return right;
    }
    for (const Site wire : defect->other_wires()) {
      if (wire > site && std::ranges::count(copy.awaited, wire) == 0) {
        copy.values[copy.awaited.emplace_back(wire)] = solver.new_variable();
      }
    }
    return value_under(*defect->behaviour, site, right, copy.values[defect->any_wire], sites_,
                       logic_, [&](Site other) { return copy.values[other]; });
  }

  void settle(Copy& copy, Site site, Literal literal) {
    if (std::ranges::count(copy.awaited, site) > 0) {
      solver.add({~logic_.differ(copy.values[site], literal)});
    }
    copy.values[site] = literal;
  }

  const Sites& sites_;
  ClauseLogic logic_{solver};
  std::array<Copy, 2> copies_;
};

/// The first site that the two sets can change the outputs only through, if there is one.
std::optional<Site> meeting_site(const Sites& sites, const std::vector<Defect>& first,
                                 const std::vector<Defect>& second) {
  std::set<Site> front;
  std::vector<Site> seen = sites.outputs();
  for (const std::vector<Defect>* side : {&first, &second}) {
    for (const Defect& defect : *side) {
      if (std::ranges::count(first, defect) + std::ranges::count(second, defect) == 1) {
        front.insert(defect.site);
      } else {
        std::ranges::copy(defect.other_wires(), std::back_inserter(seen));
      }
    }
  }
  std::ranges::sort(seen);
  while (front.size() > 1 && !std::ranges::binary_search(seen, *front.begin())) {
    const std::span<const Site> readers = sites.readers(front.extract(front.begin()).value());
    front.insert(readers.begin(), readers.end());
  }
  return front.size() == 1 ? std::optional(*front.begin()) : std::nullopt;
}

/// Leaves out inputs for as long as simulation still shows the output to differ. Each test of a
/// block leaves out one more of them than the test before it.
std::vector<Site> inputs_that_matter(const Sites& sites, const std::vector<Defect>& first,
                                     const std::vector<Defect>& second,
                                     const std::vector<bool>& pattern, Site output) {
  std::vector<Site> needed;
  TestLog log(sites, {});
  for (Site start = 0; start < sites.input_count();) {
    TestSet given;
    for (Site input = start; input < sites.input_count(); ++input) {
      log.set(0, input, pattern[input] ? Value{given, {}} : Value{{}, given});
      given.add(std::min<std::size_t>(input - start, tests_per_block - 1));
    }
    const TestSet shown =
        opposed(Board(log, first).values(0)[output], Board(log, second).values(0)[output]);
    for (std::size_t test = 0; test < tests_per_block && start < sites.input_count(); ++test) {
      const Site input = start++;
      log.set(0, input, shown[test] ? Value() : ValueLogic::constant(pattern[input]));
      if (!shown[test]) {
        needed.push_back(input);
        break;
      }
    }
  }
  return needed;
}

Separation separation_by(const Sites& sites, const std::vector<Defect>& first,
                         const std::vector<Defect>& second, const Miter& miter) {
  std::vector<bool> pattern(sites.input_count());
  for (const auto& [input, literal] : miter.applied) {
    pattern[input] = miter.solver.is_true(literal);
  }
  Separation separation{.first = {}, .second = {}, .outcome = Separation::Outcome::Found};
  for (Site input = 0; input < sites.input_count(); ++input) {
    separation.inputs.emplace_back(sites.wire_name(input), pattern[input]);
  }
  for (const Site output : sites.outputs()) {
    const bool value = miter.solver.is_true(miter.value(0, output));
    if (value == miter.solver.is_true(miter.value(1, output))) {
      continue;
    }
    for (const Site input : separation.outputs.empty()
                                ? inputs_that_matter(sites, first, second, pattern, output)
                                : std::vector<Site>()) {
      separation.needed_inputs.push_back(separation.inputs[input]);
    }
    separation.outputs.emplace_back(sites.wire_name(output), value);
  }
  return separation;
}

}  // namespace

bool are_plainly_equivalent(const Sites& sites, const std::vector<Defect>& first,
                            const std::vector<Defect>& second, const std::stop_token& stop) {
  constexpr std::size_t most_conflicts = 200;
  const std::vector<Defect> one = always_acting(first);
  const std::vector<Defect> other = always_acting(second);
  const std::optional<Site> meeting = meeting_site(sites, one, other);
  return meeting &&
         Miter(sites, one, other, {&*meeting, 1}, stop).solver.solve_within(most_conflicts, {}) ==
             false;
}

Separation separate(const Sites& sites, const std::vector<Defect>& first,
                    const std::vector<Defect>& second, const std::stop_token& stop) {
  using Outcome = Separation::Outcome;
  constexpr std::size_t most_conflicts = 3000;
  if (are_plainly_equivalent(sites, first, second, stop)) {
    return {{}, {}, Outcome::Impossible};
  }
  const std::vector<Defect> one = always_acting(first);
  const std::vector<Defect> other = always_acting(second);
  Miter miter(sites, one, other, sites.outputs(), stop);
  const std::optional<bool> is_found = miter.solver.solve_within(most_conflicts, {});
  if (is_found != true) {
    return {{}, {}, is_found ? Outcome::Impossible : Outcome::Unknown};
  }
  return separation_by(sites, one, other, miter);
}

}  // namespace culprit::circuit::defects
