#include "abduction/search/search_engine.hpp"

#include <absl/cleanup/cleanup.h>

#include "abduction/search/search.hpp"

namespace culprit::abduction {

void explain_by_search(Theory& theory, const Problem& problem, Answer& answer) {
  const Stage stage("search");
  Search search(theory, problem, answer);
  theory.search = &search;
  const absl::Cleanup forget = [&] { theory.search = nullptr; };
  search.run();
}

}  // namespace culprit::abduction
