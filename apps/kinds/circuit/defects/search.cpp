#include "apps/kinds/circuit/defects/search.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "apps/kinds/circuit/defects/boards.hpp"

namespace culprit::circuit::defects {
namespace {

/// In evaluations of a site: about a second on one core. A search that has no explanation yet, or
/// only a strained one, gets several times that.
constexpr std::size_t most_effort = 40'000'000;
constexpr std::size_t most_fruitless_rounds = 60;

Fits without(Fits fits, std::size_t place) {
  fits.erase(fits.begin() + static_cast<std::ptrdiff_t>(place));
  return fits;
}

double log_weight_of(const Fits& fits) {
  double total = 0;
  for (const Fit& fit : fits) {
    total += fit.log_weight;
  }
  return total;
}

/// It adds defects greedily, and after each reconsiders the others. Then it takes some of the best
/// set away again, and goes down from there by another first step.
class Search {
 public:
  Search(const TestLog& log, Modes& modes, Effort& effort)
      : fitter(modes, effort), log_(log), modes_(modes), effort_(effort), boards_(log, fitter) {}

  /// Gives the defects at which it ended.
  Fits descend(Fits fits, std::size_t first_rank) {
    for (std::size_t rank = first_rank, round = 0; boards_.wrong_count(fits) > 0; rank = 0) {
      if (const std::vector<Completion>& all = boards_.completions(fits); !all.empty()) {
        Fits whole = fits;
        whole.push_back(all[0].likeliest);
        record(std::move(whole));
      }
      const std::optional<Fit> step =
          may_grow(fits) && ++round <= 2 * most_defects ? step_from(fits, rank) : std::nullopt;
      if (!step) {
        return fits;
      }
      fits.push_back(*step);
      reconsider(fits);
    }
    record(fits);
    return fits;
  }

  /// For when a descent is stuck: blames each wrong reading on the site that gives it, from the
  /// inputs on. That is seldom the truth, but it is an explanation that can be improved.
  void patch_up(Fits fits) {
    std::vector<Site> read_sites = log_.read_sites();
    std::ranges::sort(read_sites);
    std::erase_if(fits, [&](const Fit& fit) { return log_.is_read(fit.defect.site); });
    std::optional<Board> board(std::in_place, log_, defects_of(fits));
    for (const Site site : read_sites) {
      if (!board->is_wrong_at(site)) {
        continue;
      }
      const std::optional<Fit> patch = fitter.patch_at(*board, site);
      if (!patch || fits.size() == most_defects) {
        return;
      }
      fits.push_back(*patch);
      board.emplace(log_, defects_of(fits));
    }
    if (board->wrong_count() == 0) {
      record(std::move(fits));
    }
  }

  /// Requires an explanation.
  void vary_best() {
    for (double before = -HUGE_VAL; before < best().log_weight;) {
      before = best().log_weight;
      replace_at_random();
      replace_pairs(centre_of(best()));
    }
  }

  /// Requires defects that reproduce every reading. Each moves to the likeliest site for it.
  void record(Fits fits) {
    constexpr std::size_t most_passes = 4;
    while (const std::optional<std::size_t> place = needless_in(fits)) {
      fits = without(std::move(fits), *place);
    }
    Explanation explanation;
    bool has_moved = true;
    for (std::size_t pass = 0; has_moved && pass < most_passes; ++pass) {
      has_moved = false;
      explanation = {};
      for (std::size_t place = 0; place < fits.size(); ++place) {
        const std::vector<Completion> choice = choice_for(fits, place);
        if (choice.empty()) {
          return;  // Unknown values can make a defect do more than its trial has shown.
        }
        has_moved = has_moved || choice[0].likeliest.defect != fits[place].defect;
        fits[place] = choice[0].likeliest;
        add_choice(choice, explanation);
      }
    }
    std::vector<Site> sites(fits.size());
    std::ranges::transform(defects_of(fits), sites.begin(), &Defect::site);
    if (recorded_.insert(std::move(sites)).second) {
      explanations.push_back(std::move(explanation));
      std::ranges::stable_sort(explanations, std::greater(), &Explanation::log_weight);
    }
  }

  Fitter fitter;
  std::vector<Explanation> explanations;

 private:
  /// The place of a defect without which the others still reproduce every reading.
  std::optional<std::size_t> needless_in(const Fits& fits) {
    for (std::size_t place = 0; place < fits.size(); ++place) {
      if (boards_.wrong_count(without(fits, place)) == 0) {
        return place;
      }
    }
    return std::nullopt;
  }

  /// What could take one place in the set. A likelier defect that would make another needless
  /// belongs to a smaller set, which is recorded by itself.
  std::vector<Completion> choice_for(Fits fits, std::size_t place) {
    const std::vector<Completion>& all = boards_.completions(without(fits, place));
    auto first = all.begin();
    for (; first != all.end(); ++first) {
      fits[place] = first->likeliest;
      if (!needless_in(fits)) {
        break;
      }
      if (first == all.begin()) {
        record(fits);
      }
    }
    return {first, all.end()};
  }

  static void add_choice(const std::vector<Completion>& choice, Explanation& explanation) {
    double total = -HUGE_VAL;
    for (const Completion& each : explanation.choices.emplace_back(choice)) {
      total = log_sum(total, each.log_weight);
    }
    explanation.log_weight += total;
  }

  static Fits centre_of(const Explanation& explanation) {
    Fits fits(explanation.choices.size());
    std::ranges::transform(explanation.choices, fits.begin(),
                           [](const std::vector<Completion>& each) { return each[0].likeliest; });
    return fits;
  }

  [[nodiscard]] const Explanation& best() const { return explanations.front(); }
  /// A defect that fits only at long odds is often a patch for a wrong choice elsewhere.
  [[nodiscard]] bool is_strained(const Fit& fit) const {
    constexpr double long_odds = 6;
    return fit.log_weight < modes_.log_odds(fit.defect.site) - long_odds;
  }
  [[nodiscard]] bool is_best_strained() const {
    return std::ranges::any_of(best().choices, [&](const std::vector<Completion>& choice) {
      return is_strained(choice[0].likeliest);
    });
  }
  [[nodiscard]] bool is_tired() const {
    const std::size_t factor = explanations.empty() ? 6 : (is_best_strained() ? 4 : 1);
    return effort_.evaluations > factor * most_effort;
  }

  /// A further step is of use only if a completion can follow it, and the set may then come near
  /// the best. While the search has cost next to nothing, it follows up far less likely sets too.
  [[nodiscard]] bool may_grow(const Fits& fits) const {
    const double log_margin = effort_.evaluations < most_effort / 100 ? 15 : 6;
    return fits.size() + 2 <= most_defects && !is_tired() &&
           (explanations.empty() ||
            log_weight_of(fits) + 2 * modes_.highest_log_odds() + log_margin >
                log_weight_of(centre_of(best())));
  }

  /// A step that mends everything is a completion, and those have been tried.
  std::optional<Fit> step_from(const Fits& fits, std::size_t rank) {
    const std::int64_t wrong_count = boards_.wrong_count(fits);
    for (const Fit& step : boards_.steps(fits)) {
      if (step.gain < wrong_count && rank-- == 0) {
        return step;
      }
    }
    return std::nullopt;
  }

  double worth(const Fits& fits) {
    return log_weight_of(fits) -
           Fitter::cost_of_wrong_reading * static_cast<double>(boards_.wrong_count(fits));
  }

  /// With the newest in place, an earlier defect may have a better rival, or no use.
  void reconsider(Fits& fits) {
    for (std::size_t place = fits.size() - 1; place-- > 0 && !is_tired();) {
      Fits others = without(fits, place);
      if (boards_.wrong_count(others) <= boards_.wrong_count(fits)) {
        fits = std::move(others);
      } else if (const Fits& steps = boards_.steps(others); !steps.empty()) {
        Fits changed = fits;
        changed[place] = steps[0];
        fits = worth(changed) > worth(fits) ? changed : fits;
      }
    }
  }

  /// One defect may do the work of two, or two others may.
  void replace_pairs(const Fits& fits) {
    for (std::size_t first = 0; first < fits.size() && !is_tired(); ++first) {
      descend(without(fits, first), 0);
      for (std::size_t second = 0; second < first && !is_tired(); ++second) {
        for (const std::size_t rank : {0U, 1U, 2U}) {
          descend(without(without(fits, first), second), rank);
        }
      }
    }
  }

  /// Takes away the strained defects, and any share of the others.
  void replace_at_random() {
    for (std::size_t round = 0; round < most_fruitless_rounds && is_best_strained() && !is_tired();
         ++round) {
      const double before = best().log_weight;
      Fits fits = centre_of(best());
      const std::size_t quarters = random_() % 4;
      std::erase_if(fits,
                    [&](const Fit& fit) { return is_strained(fit) || random_() % 4 < quarters; });
      if (const Fits& steps = boards_.steps(fits); !steps.empty() && random_() % 2 == 0) {
        fits.push_back(steps[random_() % steps.size()]);
      }
      descend(std::move(fits), random_() % 4);
      if (best().log_weight > before) {
        return;
      }
    }
  }

  const TestLog& log_;
  Modes& modes_;
  Effort& effort_;
  Boards boards_;
  std::set<std::vector<Site>> recorded_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to be the same.
};

/// The log without the readings that the board gets wrong.
TestLog without_wrong_readings(const Board& board) {
  TestLog rest = board.log();
  for (std::size_t block = 0; block < rest.block_count(); ++block) {
    for (const Site site : board.log().read_sites()) {
      const Value& read = rest.at(block, site);
      const TestSet right = ~board.wrong_at(block, site);
      rest.set(block, site, {read.high & right, read.low & right});
    }
  }
  return rest;
}

}  // namespace

Findings find_explanations(const TestLog& log, Modes& modes, Effort effort) {
  Findings findings;
  Search search(log, modes, effort);
  try {
    const Fits last = search.descend({}, 0);
    if (search.explanations.empty()) {
      search.patch_up(last);
      search.patch_up({});
    }
    if (!search.explanations.empty()) {
      search.vary_best();
    } else {
      const Board closest(log, defects_of(last));
      const TestLog rest = without_wrong_readings(closest);
      Search for_rest(rest, modes, effort);
      for_rest.record(last);
      findings.unexplained_count = closest.wrong_count();
      search.explanations = std::move(for_rest.explanations);
    }
  } catch (const Interrupted&) {
    findings.is_stopped = true;
  }
  findings.explanations = std::move(search.explanations);
  std::erase_if(findings.explanations,
                [](const Explanation& each) { return each.choices.empty(); });
  findings.has_met_feedback = search.fitter.has_met_feedback();
  return findings;
}

}  // namespace culprit::circuit::defects
