#include "prolog/database/module.hpp"

#include <absl/container/flat_hash_map.h>

#include "prolog/term/fault.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

struct HeaderHash {
  std::size_t operator()(Term header) const { return mix_hash(0, header.bits()); }
};

struct Module::Table : absl::flat_hash_map<Term, Predicate*, HeaderHash> {};

Module::Module(Atom name) : name_(name), table_(std::make_unique<Table>()) {}

Module::~Module() = default;

Predicate* Module::find(Functor functor) const {
  const auto found = table_->find(Term::header(functor));
  return found != table_->end() ? found->second : nullptr;
}

Predicate& Module::predicate(Functor functor) {
  if (Predicate* known = find(functor)) {
    return *known;
  }
  if (functor.arity > max_predicate_arity) {
    representation_error("max_procedure_arity");
  }
  Predicate& added = predicates_.emplace_back(*this, functor);
  table_->emplace(Term::header(functor), &added);
  return added;
}

}  // namespace culprit::prolog
