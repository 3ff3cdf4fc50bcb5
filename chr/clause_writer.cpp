#include "chr/clause_writer.hpp"

#include <algorithm>

#include "prolog/database/database.hpp"

namespace culprit::chr {

Term ClauseWriter::all(const Terms& goals) {
  Term conjunction = goals.empty() ? "true"_atom : goals.back();
  for (std::size_t place = goals.size(); place-- > 1;) {
    conjunction = heap.compound(","_atom, {goals[place - 1], conjunction});
  }
  return conjunction;
}

Term ClauseWriter::choose(const Terms& tests, Term then, Term otherwise) {
  return tests.empty()
             ? then
             : heap.compound(";"_atom, {heap.compound("->"_atom, {all(tests), then}), otherwise});
}

Terms ClauseWriter::variables(std::size_t count) {
  Terms made(count);
  std::generate(made.begin(), made.end(), [&] { return heap.variable(); });
  return made;
}

Term ClauseWriter::shape(const Symbol& symbol, Term id, const Terms& args) {
  return heap.compound(symbol.stored_name,
                       Terms{id} + args + variables(Suspension::extra_fields - 1));
}

Term ClauseWriter::is_alive(const Symbol& symbol, Term suspension) {
  return match(suspension, shape(symbol, heap.variable(), variables(symbol.functor.arity)));
}

Term ClauseWriter::store(const Symbol& symbol, const Terms& args, Term suspension) {
  if (args.size() + 2 <= prolog::max_inline_arity) {
    return heap.compound(engine.atom("$chr_store"),
                         Terms{suspension, Term::count(symbol.number)} + args);
  }
  return engine.compound("$chr_store_term", {suspension, Term::count(symbol.number),
                                             heap.compound("true"_atom, args)});
}

Term ClauseWriter::if_unstored(Term suspension, Term then, Term otherwise) {
  return choose({heap.compound("atomic"_atom, {suspension})}, then, otherwise);
}

Term ClauseWriter::report(Tracer::Event event, std::size_t rule, const Terms& kept,
                          const Terms& removed, Term serial) {
  return engine.compound("$chr_event",
                         {Term::count(static_cast<std::size_t>(event)), Term::count(rule),
                          heap.list(kept), heap.list(removed), serial});
}

void ClauseWriter::add(Term head, Term body, prolog::SourceLine line) {
  prolog::Database& database = engine.database();
  const auto clause = database.examine(heap.compound(":-"_atom, {head, body}), module_, heap);
  database.add(clause, prolog::End::Back, line, heap);
  defined_.push_back(&clause.predicate);
}

}  // namespace culprit::chr
