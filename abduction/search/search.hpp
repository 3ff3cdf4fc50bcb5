/// One run of the search engine: what `library/abduction_search.pl` reports to.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "abduction/theory.hpp"

namespace culprit::abduction {

/// Where small explanations are all that is wanted, it goes by rounds, and each allows one more
/// assumption than the last. So it finds the small ones also when there are proofs without end.
class Search {
 public:
  Search(Theory& theory, const Problem& problem, Answer& answer)
      : theory_(theory), problem_(problem), answer_(answer) {}

  static void define_builtins(Theory& theory);

  void run();

 private:
  /// False if the atom would take the proof past the size that this round allows.
  bool may_assume(Term atom);
  void note_cuts();
  /// Takes `explanation/4`, and a copy in which variables are `'$VAR'(N)`. True if it is enough.
  bool take(Term whole, Term named);
  std::size_t place_of(Term atom);
  bool holds(const Explanation& large, const Explanation& small);
  void add_minimal(Explanation explanation);
  [[nodiscard]] bool has_enough() const;

  Theory& theory_;
  const Problem& problem_;
  Answer& answer_;
  absl::flat_hash_map<StoredTerm, std::size_t> places_;
  absl::flat_hash_map<StoredTerm, std::size_t> bindings_;
  std::vector<std::optional<Cost>> costs_;
  absl::flat_hash_set<std::vector<std::size_t>> seen_;
  std::optional<std::size_t> allowed_size_;
  bool has_pruned_ = false;
  /// The calls of abducibles that backtracking has not come back to. At the end, a cut took those.
  std::int64_t open_calls_ = 0;
  Term assumed_ = Term::none();  ///< A root: the list of ground atoms that count towards the size.
};

}  // namespace culprit::abduction
