/// Builds the goals that compiled rules are made of, and adds their clauses to a module.
#pragma once

#include <vector>

#include "chr/symbol.hpp"
#include "chr/tracer.hpp"

namespace culprit::chr {

using Terms = std::vector<Term>;

inline Terms operator+(Terms front, const Terms& back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

class ClauseWriter {
 public:
  /// Stands for the suspension and the id of an active constraint until it is stored. That is put
  /// off until a body runs while it lives, and for most constraints never comes.
  static constexpr Term unstored = Term::count(0);

  ClauseWriter(Engine& prolog, prolog::Module& module, std::vector<prolog::Predicate*>& defined)
      : engine(prolog), heap(prolog.heap()), module_(module), defined_(defined) {}

  Term all(const Terms& goals);
  Term choose(const Terms& tests, Term then, Term otherwise);
  Term match(Term term, Term shape) { return heap.compound("$match"_atom, {term, shape}); }
  Terms variables(std::size_t count);

  /// The shape of a live suspension.
  Term shape(const Symbol& symbol, Term id, const Terms& args);
  Term is_alive(const Symbol& symbol, Term suspension);
  /// Binds `suspension` to a new one in the store.
  Term store(const Symbol& symbol, const Terms& args, Term suspension);
  Term if_unstored(Term suspension, Term then, Term otherwise);
  /// Tells the tracer.
  Term report(Tracer::Event event, std::size_t rule, const Terms& kept, const Terms& removed,
              Term serial);

  void add(Term head, Term body, prolog::SourceLine line = {});

  Engine& engine;
  prolog::Heap& heap;

 private:
  prolog::Module& module_;
  std::vector<prolog::Predicate*>& defined_;
};

}  // namespace culprit::chr
