/// Asks the theory which defects each site can have, and how likely they are.
#pragma once

#include <absl/container/node_hash_map.h>

#include "apps/kinds/circuit/defects/defect.hpp"
#include "apps/kinds/circuit/facts.hpp"

namespace culprit::circuit::defects {

/// Everything here throws `InputError` for a rule that makes no sense. Use it from one thread.
class Modes {
 public:
  /// Adds `defects.pl` to the theory, unless a theory of the user's own has modes already.
  Modes(const Sites& sites, CircuitTheory& theory);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The logarithm of the odds that the site has a defect. Minus infinity if it cannot have one.
  [[nodiscard]] double log_odds(Site site) const { return log_odds_[site]; }
  /// No defect at any site has greater odds.
  [[nodiscard]] double highest_log_odds() const { return highest_log_odds_; }

  /// The theory is asked when a site first comes up. What this gives never moves.
  const std::vector<Behaviour>& at(Site site);
  /// The same, without keeping them.
  std::vector<Behaviour> ask(Site site);

 private:
  void read_weights();
  void read_priors();
  void warn_of_idle_modes();
  [[nodiscard]] prolog::Term term_of(Site site) const;

  const Sites& sites_;
  CircuitTheory& theory_;
  prolog::Engine& engine_;
  std::vector<std::string> names_;
  std::vector<double> shares_;  // By mode. They add up to 1.
  std::vector<double> log_odds_;
  double highest_log_odds_ = 0;
  absl::node_hash_map<Site, std::vector<Behaviour>> behaviours_;
};

}  // namespace culprit::circuit::defects
