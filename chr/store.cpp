#include "chr/store.hpp"

#include <algorithm>

#include "prolog/machine/attributes.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::chr {
namespace {

constexpr std::size_t every_index = ~Suspension::had_variables;

[[gnu::always_inline]] inline std::optional<std::uint64_t> key_hash(Suspension suspension,
                                                                    const IndexKey& key) {
  std::uint64_t hash = 0;
  const Term* args = suspension.args().data();
  for (const std::uint32_t place : key) {
    if (!add_to_hash(hash, args[place].deref())) {
      return std::nullopt;
    }
  }
  return hash;
}

template <typename Visit>
[[gnu::noinline]] void for_each_variable_inside(Term compound, const Visit& visit) {
  prolog::any_subterm(compound, [&](Term part) {
    if (part.is_variable()) {
      visit(part);
    }
    return false;
  });
}

template <typename Visit>
void for_each_variable(std::span<const Term> terms, const Visit& visit) {
  for (const Term each : terms) {
    if (const Term term = each.deref(); term.is_variable()) {
      visit(term);
    } else if (term.is_compound()) {
      for_each_variable_inside(term, visit);
    }
  }
}

bool is_newer(Term a, Term b) { return Suspension(a).id() > Suspension(b).id(); }

}  // namespace

void Store::clear() {
  for (std::size_t symbol = 0; symbol < shelves_.size(); ++symbol) {
    std::vector<Suspension> stored;
    all(symbol).for_each_alive([&](Suspension each) { stored.push_back(each); });
    std::for_each(stored.begin(), stored.end(), [&](Suspension each) { remove(each); });
  }
}

Table Store::rebuild(std::size_t symbol, std::size_t capacity) {
  while (shelves_.size() <= symbol) {
    shelves_.push_back(std::make_unique<Shelf>(Shelf{symbols_[shelves_.size()]}));
  }
  std::vector<Term> alive;
  if (const Term old = shelves_[symbol]->table; !old.is_none()) {
    Table(old).all().for_each_alive([&](Suspension each) { alive.push_back(each.term()); });
  }
  const Term term = Table::make(symbols_[symbol].indexes.size(),
                                std::max(capacity, std::bit_floor(alive.size())), heap_);
  const Table table(term);
  table.all().replace(alive, heap_, trail_);
  for (auto each = alive.rbegin(); each != alive.rend(); ++each) {
    enter_indexes(Suspension(*each), table, every_index);
  }
  trail_.assign_root(shelves_[symbol]->table, term);
  return table;
}

void Store::enter_indexes(Suspension suspension, Table table, std::size_t wanted) {
  const std::vector<IndexKey>& indexes = shelves_[suspension.symbol()]->symbol.indexes;
  std::size_t flags = suspension.flags().index() & ~wanted;
  for (std::size_t index = 0; index < indexes.size(); ++index) {
    if ((wanted & Suspension::unindexed(index)) == 0) {
      continue;
    }
    if (const auto hash = key_hash(suspension, indexes[index])) {
      table.bucket(index, *hash).insert(suspension, heap_, trail_);
    } else {
      flags |= Suspension::unindexed(index);
    }
  }
  if (flags != suspension.flags().index()) {
    trail_.assign(suspension.flags(), Term::count(flags));
  }
}

Bucket Store::bucket_of(Term variable) {
  if (const Term known = prolog::get_attribute(variable, owner_.attribute_name());
      !known.is_none()) {
    return Bucket(known.cell() + 1);
  }
  Term* const cells = heap_.allocate(1 + Bucket::cells);
  cells[0] = Term::header({"true"_atom, Bucket::cells});
  Bucket::initialise(cells + 1);
  prolog::put_attribute(variable, owner_.attribute_name(),
                        Term::pointer(prolog::Tag::Structure, cells), heap_, trail_);
  return Bucket(cells + 1);
}

Term Store::insert(std::size_t symbol, std::span<const Term> args) {
  Table buckets = table(symbol);
  Shelf& shelf = *shelves_[symbol];
  shelf.has_held = true;
  const auto size = static_cast<std::uint32_t>(args.size() + Suspension::extra_fields);
  Term* const cells = heap_.allocate(1 + size);
  cells[0] = Term::header({shelf.symbol.stored_name, size});
  cells[1] = Term::count(next_id_++);
  std::transform(args.begin(), args.end(), cells + 2, [](Term arg) { return arg.deref(); });
  cells[size - 2] = Term::count(symbol);
  cells[size - 1] = "[]"_atom;
  const Suspension suspension(Term::pointer(prolog::Tag::Structure, cells));
  std::size_t flags = 0;
  for_each_variable({cells + 2, args.size()}, [&](Term variable) {
    shelf.has_held_variables = true;
    flags = Suspension::had_variables;
    bucket_of(variable).push(suspension, heap_, trail_);
  });

  const std::size_t length = buckets.all().length();
  credit_ += 2;
  if (length > buckets.capacity() && buckets.index_count() > 0 && credit_ >= length) {
    credit_ -= length;
    buckets = rebuild(symbol, std::bit_ceil(length));
  }
  buckets.all().push(suspension, heap_, trail_);
  std::size_t index = 0;
  for (const IndexKey& key : shelf.symbol.indexes) {
    if (const auto hash = key_hash(suspension, key)) {
      buckets.bucket(index, *hash).push(suspension, heap_, trail_);
    } else {
      flags |= Suspension::unindexed(index);
    }
    ++index;
  }
  suspension.flags() = Term::count(flags);
  return suspension.term();
}

void Store::remove(Suspension suspension) {
  const std::size_t symbol = suspension.symbol();
  const Table buckets = table(symbol);
  const std::size_t flags = suspension.flags().index();
  Term& header = *suspension.term().cell();
  trail_.assign(header, Term::header({Suspension::removed_name, header.header_functor().arity}));

  buckets.all().note_removal(trail_, credit_);
  std::size_t index = 0;
  for (const IndexKey& key : shelves_[symbol]->symbol.indexes) {
    if ((flags & Suspension::unindexed(index)) == 0) {
      buckets.bucket(index, key_hash(suspension, key).value_or(0)).note_removal(trail_, credit_);
    }
    ++index;
  }
  if ((flags & Suspension::had_variables) != 0) {
    for_each_variable(suspension.args(),
                      [&](Term variable) { bucket_of(variable).note_removal(trail_, credit_); });
  }
}

Term Store::list_on_variable_of(Term term) const {
  const Term variable = term.is_variable() ? term : prolog::first_variable(term);
  const Term attribute = prolog::get_attribute(variable, owner_.attribute_name());
  return attribute.is_none() ? "[]"_atom : Bucket(attribute.cell() + 1).list();
}

/// Afterwards both hold all the suspensions that either held.
void Store::merge_into(Bucket bucket, std::vector<Term>& suspensions) {
  const auto middle = static_cast<std::ptrdiff_t>(suspensions.size());
  bucket.for_each_alive([&](Suspension each) { suspensions.push_back(each.term()); });
  std::inplace_merge(suspensions.begin(), suspensions.begin() + middle, suspensions.end(),
                     is_newer);
  suspensions.erase(std::unique(suspensions.begin(), suspensions.end()), suspensions.end());
  bucket.replace(suspensions, heap_, trail_);
}

std::span<const Term> Store::rebind(Term attribute, Term value) {
  woken_.clear();
  Bucket(attribute.args().data()).for_each_alive([&](Suspension each) {
    woken_.push_back(each.term());
  });
  if (woken_.empty()) {
    return woken_;
  }
  if (value.is_variable()) {
    merge_into(bucket_of(value), woken_);
  } else {
    for (const Term variable :
         value.is_compound() ? prolog::variables_of(value) : std::vector<Term>()) {
      std::vector<Term> merged = woken_;
      merge_into(bucket_of(variable), merged);
    }
    for (const Term each : woken_) {
      const Suspension suspension(each);
      if (suspension.has(every_index)) {
        const Table buckets = table(suspension.symbol());
        enter_indexes(suspension, buckets, suspension.flags().index() & every_index);
      }
    }
  }
  const auto wakes_sooner = [](Term a, Term b) {
    const auto order = [](Suspension each) { return std::pair(each.symbol(), each.id()); };
    return order(Suspension(a)) < order(Suspension(b));
  };
  std::reverse(woken_.begin(), woken_.end());
  if (!std::is_sorted(woken_.begin(), woken_.end(), wakes_sooner)) {
    std::sort(woken_.begin(), woken_.end(), wakes_sooner);
  }
  return woken_;
}

}  // namespace culprit::chr
