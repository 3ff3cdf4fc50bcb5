/// Evaluates arithmetic, wherever the machine's own small-integer instructions do not reach.
#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "prolog/term/atom_table.hpp"
#include "prolog/term/heap.hpp"

namespace culprit::prolog {

struct Function;

/// Arguments are expressions, and results are number terms.
class Evaluator {
 public:
  Evaluator(AtomTable& atoms, Heap& heap);
  ~Evaluator();

  /// Null if there is no such function.
  [[nodiscard]] const Function* find(Functor functor) const;

  Term evaluate(Term expression);
  Term apply(const Function& function, Term x, Term y);
  std::partial_ordering compare(Term left, Term right);
  /// Without this, each engine has random numbers of its own.
  void seed(std::uint64_t seed);

 private:
  struct Chance;
  Term call(const Function& function, Term x, Term y);
  Chance& chance();

  std::unique_ptr<Chance> chance_;
  const AtomTable& atoms_;
  Heap& heap_;
  std::vector<std::array<const Function*, 3>> by_name_and_arity_;
};

}  // namespace culprit::prolog
