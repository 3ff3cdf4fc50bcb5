#include "chr/store.hpp"

#include <algorithm>

#include "prolog/machine/attributes.hpp"
#include "prolog/term/inspect.hpp"
#include "prolog/term/walk.hpp"

namespace culprit::chr {
namespace {

// A table is `t(AllList, AllCounts, IndexCount, Capacity, Bucket cells...)`.
constexpr std::size_t index_count_field = 2;
constexpr std::size_t capacity_field = 3;
constexpr std::size_t table_fields = 4;
constexpr std::size_t least_capacity = 8;
constexpr std::size_t every_index = ~Suspension::had_variables;

std::size_t field(Term table, std::size_t place) { return table.cell()[1 + place].index(); }

/// False if `part` is not ground.
[[gnu::always_inline]] inline bool add_to_hash(std::uint64_t& hash, Term part) {
  part = part.deref();
  if (!part.has_cell() || part.is_variable()) [[likely]] {
    hash = prolog::mix_hash(hash, part.bits());
    return !part.is_variable();
  }
  const auto word = prolog::ground_hash(part);
  hash = prolog::mix_hash(hash, word.value_or(0));
  return word.has_value();
}

[[gnu::always_inline]] inline std::optional<std::uint64_t> key_hash(Suspension suspension,
                                                                    const IndexKey& key) {
  std::uint64_t hash = 0;
  const Term* args = suspension.args().data();
  for (const std::uint32_t place : key) {
    if (!add_to_hash(hash, args[place])) {
      return std::nullopt;
    }
  }
  return hash;
}

template <typename Visit>
void for_each_variable(std::span<const Term> terms, const Visit& visit) {
  for (const Term each : terms) {
    if (const Term term = each.deref(); term.is_variable()) {
      visit(term);
    } else if (term.is_compound()) {
      prolog::any_subterm(term, [&](Term part) {
        if (part.is_variable()) {
          visit(part);
        }
        return false;
      });
    }
  }
}

bool is_newer(Term a, Term b) { return Suspension(a).id() > Suspension(b).id(); }

}  // namespace

[[gnu::always_inline]] inline Term Store::table(std::size_t symbol) {
  if (symbol < shelves_.size()) [[likely]] {
    // Rules that were added since it was made may need more indexes.
    const Shelf& shelf = *shelves_[symbol];
    if (!shelf.table.is_none() &&
        field(shelf.table, index_count_field) == shelf.symbol.indexes.size()) [[likely]] {
      return shelf.table;
    }
  }
  return rebuild(symbol, least_capacity);
}

Bucket Store::all(std::size_t symbol) { return Bucket(table(symbol).cell() + 1); }

void Store::clear() {
  for (std::size_t symbol = 0; symbol < shelves_.size(); ++symbol) {
    std::vector<Suspension> stored;
    all(symbol).for_each_alive([&](Suspension each) { stored.push_back(each); });
    std::for_each(stored.begin(), stored.end(), [&](Suspension each) { remove(each); });
  }
}

Term Store::rebuild(std::size_t symbol, std::size_t capacity) {
  while (shelves_.size() <= symbol) {
    shelves_.push_back(std::make_unique<Shelf>(Shelf{symbols_[shelves_.size()]}));
  }
  std::vector<Term> alive;
  if (const Term old = shelves_[symbol]->table; !old.is_none()) {
    Bucket(old.args().data()).for_each_alive([&](Suspension each) {
      alive.push_back(each.term());
    });
  }
  const std::size_t index_count = symbols_[symbol].indexes.size();
  capacity = std::max(capacity, std::bit_floor(alive.size()));
  const std::size_t size = table_fields + index_count * capacity * Bucket::cells;
  if (size > Term::max_arity) {
    prolog::resource_error("memory");
  }
  const Term table = heap_.unfilled({"true"_atom, static_cast<std::uint32_t>(size)});
  Term* const cells = table.args().data();
  for (std::size_t place = 0; place < size; place += Bucket::cells) {
    Bucket::initialise(cells + place);
  }
  cells[index_count_field] = Term::count(index_count);
  cells[capacity_field] = Term::count(capacity);
  Bucket(cells).replace(alive, heap_, trail_);
  for (auto each = alive.rbegin(); each != alive.rend(); ++each) {
    enter_indexes(Suspension(*each), table, every_index);
  }
  trail_.assign_root(shelves_[symbol]->table, table);
  return table;
}

Bucket Store::hash_bucket(Term table, std::size_t index, std::uint64_t hash) const {
  const std::size_t capacity = field(table, capacity_field);
  const std::size_t number = index * capacity + (hash & (capacity - 1));
  return Bucket(table.cell() + 1 + table_fields + number * Bucket::cells);
}

void Store::enter_indexes(Suspension suspension, Term table, std::size_t wanted) {
  const std::vector<IndexKey>& indexes = shelves_[suspension.symbol()]->symbol.indexes;
  std::size_t flags = suspension.flags().index() & ~wanted;
  for (std::size_t index = 0; index < indexes.size(); ++index) {
    if ((wanted & Suspension::unindexed(index)) == 0) {
      continue;
    }
    if (const auto hash = key_hash(suspension, indexes[index])) {
      hash_bucket(table, index, *hash).insert(suspension, heap_, trail_);
    } else {
      flags |= Suspension::unindexed(index);
    }
  }
  if (flags != suspension.flags().index()) {
    trail_.assign(suspension.flags(), Term::count(flags));
  }
}

Bucket Store::bucket_of(Term variable) {
  Term attribute = prolog::get_attribute(variable, owner_.attribute_name());
  if (attribute.is_none()) {
    attribute = heap_.unfilled({"true"_atom, Bucket::cells});
    Bucket::initialise(attribute.args().data());
    prolog::put_attribute(variable, owner_.attribute_name(), attribute, heap_, trail_);
  }
  return Bucket(attribute.args().data());
}

Term Store::insert(std::size_t symbol, std::span<const Term> args) {
  Term buckets = table(symbol);
  Shelf& shelf = *shelves_[symbol];
  shelf.has_held = true;
  const auto size = static_cast<std::uint32_t>(args.size() + Suspension::extra_fields);
  Term* const cells = heap_.allocate(1 + size);
  cells[0] = Term::header({shelf.symbol.stored_name, size});
  cells[1] = Term::count(next_id_++);
  std::transform(args.begin(), args.end(), cells + 2, [](Term arg) { return arg.deref(); });
  cells[size - 2] = Term::count(symbol);
  cells[size - 1] = "[]"_atom;
  cells[size] = Term::count(0);
  const Suspension suspension(Term::pointer(prolog::Tag::Structure, cells));
  for_each_variable(suspension.args(), [&](Term variable) {
    shelf.has_held_variables = true;
    suspension.flags() = Term::count(Suspension::had_variables);
    bucket_of(variable).insert(suspension, heap_, trail_);
  });

  const std::size_t length = Bucket(buckets.cell() + 1).length();
  credit_ += 2;
  if (length > field(buckets, capacity_field) && field(buckets, index_count_field) > 0 &&
      credit_ >= length) {
    credit_ -= length;
    buckets = rebuild(symbol, std::bit_ceil(length));
  }
  Bucket(buckets.cell() + 1).insert(suspension, heap_, trail_);
  enter_indexes(suspension, buckets, every_index);
  return suspension.term();
}

void Store::remove(Suspension suspension) {
  const Term buckets = table(suspension.symbol());
  Term& header = *suspension.term().cell();
  trail_.assign(header, Term::header({Suspension::removed_name, header.header_functor().arity}));

  Bucket(buckets.cell() + 1).note_removal(trail_, credit_);
  const std::vector<IndexKey>& indexes = shelves_[suspension.symbol()]->symbol.indexes;
  for (std::size_t index = 0; index < indexes.size(); ++index) {
    if (!suspension.has(Suspension::unindexed(index))) {
      const std::uint64_t hash = key_hash(suspension, indexes[index]).value_or(0);
      hash_bucket(buckets, index, hash).note_removal(trail_, credit_);
    }
  }
  if (suspension.has(Suspension::had_variables)) {
    for_each_variable(suspension.args(),
                      [&](Term variable) { bucket_of(variable).note_removal(trail_, credit_); });
  }
}

Term Store::candidates(std::size_t symbol, std::size_t index, std::span<const Term> key) {
  std::uint64_t hash = 0;
  for (const Term part : key) {
    if (!add_to_hash(hash, part)) {
      const Term variable = part.is_variable() ? part : prolog::first_variable(part);
      const Term attribute = prolog::get_attribute(variable, owner_.attribute_name());
      return attribute.is_none() ? "[]"_atom : Bucket(attribute.args().data()).list();
    }
  }
  return hash_bucket(table(symbol), index, hash).list();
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
      const Term buckets = table(suspension.symbol());
      enter_indexes(suspension, buckets, suspension.flags().index() & every_index);
    }
  }
  std::sort(woken_.begin(), woken_.end(), [](Term a, Term b) {
    const auto order = [](Suspension each) { return std::pair(each.symbol(), each.id()); };
    return order(Suspension(a)) < order(Suspension(b));
  });
  return woken_;
}

}  // namespace culprit::chr
