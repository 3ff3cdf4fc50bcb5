/// Writes the terms of an answer, with the names that the query gave its variables.
#pragma once

#include "abduction/contradiction.hpp"
#include "apps/report/abduction_report.hpp"
#include "prolog/syntax/reader.hpp"

namespace culprit::abduce {

class Wording {
 public:
  Wording(std::vector<prolog::NamedVariable> variables, prolog::Engine& engine);

  /// Those whose names do not start with `_`.
  [[nodiscard]] std::vector<prolog::Term> shown_variables() const;
  report::Explanation explanation(const abduction::Explanation& explanation,
                                  const abduction::Answer& answer);
  std::vector<report::Requirement> requirements(const abduction::Contradiction& contradiction,
                                                const abduction::Problem& problem);

 private:
  std::string reason_text(prolog::Term reason);

  std::vector<prolog::NamedVariable> variables_;
  std::vector<prolog::NamedVariable> shown_;
  prolog::Engine& engine_;
};

}  // namespace culprit::abduce
