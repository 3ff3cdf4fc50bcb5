/// Calls of a predicate whose facts are the rows of a `FactTable`.
#include <algorithm>

#include "prolog/machine/machine.hpp"

namespace culprit::prolog {
namespace {

constexpr Instruction retry_row_stub{Op::RetryRow, 0, 0, {}};

/// False only if the arguments `own` of a ground image cannot unify with `args`. It looks
/// `depth` levels down, which is far cheaper than to copy the image.
bool may_match(const Term* image, const Term* own, std::span<const Term> args, int depth) {
  for (const Term cell : args) {
    const Term arg = cell.deref();
    const Term stored = *own++;
    if (arg == stored || arg.is_variable()) {
      continue;
    }
    if (!arg.has_cell() || arg.tag() != stored.tag() ||
        (arg.tag() == Tag::Structure && *arg.cell() != image[stored.index()])) {
      return false;
    }
    if (arg.is_compound() && depth > 0 &&
        !may_match(image, image + first_argument_in_image(stored), arg.args(), depth - 1)) {
      return false;
    }
  }
  return true;
}

}  // namespace

bool Machine::match_row(const FactTable& table, std::size_t row, const Term* args) {
  if (const std::span<const Term> image = table.image(row); !image.empty()) {
    const Term* const own = &image[first_argument_in_image(image[0])];
    return may_match(image.data(), own, {args, table.arity()}, 3) && match_fact(image, args);
  }
  const Term* const constants = table.keys(row);
  for (std::size_t place = 0, arity = table.arity(); place < arity; ++place) {
    if (const Term arg = args[place].deref(); arg.is_variable()) {
      trail_.bind(arg, constants[place]);
    } else if (arg != constants[place]) {
      return false;
    }
  }
  return true;
}

[[gnu::noinline]] bool Machine::match_fact(std::span<const Term> image, const Term* args) {
  const std::span<Term> own = StoredTerm::restore(image, heap_).args();
  return std::equal(own.begin(), own.end(), args,
                    [&](Term left, Term right) { return trail_.unify(left, right); });
}

[[gnu::flatten]] bool Machine::first_row(FactTable& table) {
  Term* const args = registers_.data();
  const std::uint32_t arity = table.arity();
  RowCursor rows = table.select(args);
  if (rows.is_done()) {
    return false;
  }
  const std::uint32_t row = rows.take(args);
  if (!rows.is_done()) {
    Choice& choice = push_choice(&retry_row_stub, arity, Choice::Kind::Plain);
    choice.rows = rows;
    copy_arguments(args, arity, choice.registers());
  }
  return match_row(table, row, args);
}

[[gnu::flatten]] bool Machine::next_row() {
  Choice& choice = *choice_;
  RowCursor rows = choice.rows;
  const std::uint32_t row = rows.take(choice.registers());
  choice.rows.row = rows.row;
  if (rows.is_done()) {
    set_choice(choice.previous);
  }
  return match_row(*rows.table, row, choice.registers());
}

}  // namespace culprit::prolog
