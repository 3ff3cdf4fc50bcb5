/// The part of `Tables` that serves sums and counts.
#include "abduction/ground/repeated_proofs.hpp"
#include "abduction/ground/tables.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/number.hpp"

namespace culprit::abduction {

AtomId Tables::as_test(AtomId atom) {
  const auto place = static_cast<std::size_t>(atom);
  if (place >= tests_.size()) {
    tests_.resize(2 * place);
  }
  tests_[place] = true;
  return atom;
}

Sum::Define Tables::test_definer() {
  return [this](std::initializer_list<Condition> bodies) {
    const AtomId atom = as_test(new_atom(GroundAtom::Kind::Derived));
    charge(bodies.size());
    set_bodies(atom, bodies);
    return atom;
  };
}

/// `items` is a list of `Weight-Condition`.
std::size_t Tables::add_sum(Term items) {
  std::vector<Sum::Item> terms;
  for (; items.is_cons(); items = items.arg(1)) {
    terms.push_back(
        {items.arg(0).arg(0).small(), static_cast<Condition>(items.arg(0).arg(1).small())});
  }
  sums_.emplace_back(std::move(terms), test_definer());
  return sums_.size() - 1;
}

/// `items` is a list of `Weight-Condition`, where a condition may be `true`.
Condition Tables::float_sum_at_least(Term items, double bound) {
  std::vector<FloatSum::Item> terms;
  for (const Term item : prolog::list_items(items)) {
    terms.push_back(
        {prolog::as_float(prolog::number_of(item.arg(0))),
         item.arg(1).is_small() ? static_cast<Condition>(item.arg(1).small()) : Sum::always});
  }
  return FloatSum::at_least(terms, bound, test_definer());
}

/// `instances` is a list of `Weight-Conditions`.
void Tables::note_counted(std::size_t site, Term instances) {
  std::vector<AtomId>& atoms = counted_[site];
  for (; instances.is_cons(); instances = instances.arg(1)) {
    for (Term rest = instances.arg(0).arg(1); rest.is_cons(); rest = rest.arg(1)) {
      if (const auto condition = static_cast<Condition>(rest.arg(0).small());
          condition > 0 && program_[condition].kind == GroundAtom::Kind::Derived) {
        atoms.push_back(condition);
      }
    }
  }
}

/// A list with `Site-Call` for each site that counts once what Prolog would count again. The call
/// is `[]` if the answer is not that of a table.
Term Tables::repeated_answers() {
  std::vector<Term> pairs;
  for (const auto& [site, atoms] : counted_) {
    RepeatedProofs proofs(program_, tests_);
    const auto found =
        std::ranges::find_if(atoms, [&](AtomId atom) { return proofs.is_repeated(atom); });
    if (found != atoms.end()) {
      pairs.push_back(heap_.compound("-"_atom, {Term::count(site), call_of({found, 1})}));
    }
  }
  return heap_.list(pairs);
}

bool Tables::has_single_proof(AtomId atom) {
  if (RepeatedProofs(program_, tests_).is_repeated(atom)) {
    return false;
  }
  singles_.emplace_back(evaluations_.back().table, atom);
  return true;
}

void Tables::recheck_singles() {
  Readers misled;
  RepeatedProofs proofs(program_, tests_);
  std::erase_if(singles_, [&](const std::pair<TableId, AtomId>& single) {
    const bool is_repeated = proofs.is_repeated(single.second);
    if (is_repeated) {
      misled.push_back(single.first);
    }
    return is_repeated;
  });
  note_growth(misled);
}

}  // namespace culprit::abduction
