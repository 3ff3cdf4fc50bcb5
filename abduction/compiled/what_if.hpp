/// Puts questions to a ground program about one observation that is only partly known: could it be
/// like this, and what else could then be seen?
#pragma once

#include "abduction/compiled/observations.hpp"

namespace culprit::abduction {

/// All literals are those of the encoding, which must outlive this.
class WhatIf {
 public:
  struct Setting {
    /// The observed variables that are true. Those that are neither given nor open are false.
    std::vector<Literal> given{};
    /// Groups of observed variables that questions may set. At most one of a group is true.
    std::vector<std::vector<Literal>> open{};
    std::vector<Literal> excluded{};  ///< The hypotheses that are false in every question.
    /// Whether what is assumed must also explain the encoding's own observations.
    bool heeds_observations = false;
    std::optional<std::size_t> replaced{};  ///< The place of one of those that is not heeded.
  };

  WhatIf(const Encoding& encoding, const Setting& setting, const std::stop_token& stop);

  /// Can the goal hold while all these are true?
  bool holds(std::span<const Literal> assumed);
  /// After `holds` has said no: is this one of the assumptions that cannot hold together?
  [[nodiscard]] bool is_in_core(Literal assumed) const { return solver_.is_in_core(own(assumed)); }
  /// For each of `wanted`, whether it can be true together with the assumptions. Nothing if those
  /// cannot hold.
  std::optional<std::vector<bool>> possible(std::span<const Literal> assumed,
                                            std::span<const Literal> wanted);

 private:
  [[nodiscard]] Literal own(Literal literal) const { return observations_.in_copy(literal, 0); }
  /// `any_of` is a clause for this call alone, in the solver's literals.
  bool solve(std::span<const Literal> assumed, std::span<const Literal> any_of);

  SatSolver solver_;
  Observations observations_;
};

}  // namespace culprit::abduction
