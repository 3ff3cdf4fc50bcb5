#include "prolog/database/switch.hpp"

#include <algorithm>

namespace culprit::prolog {
namespace {

constexpr Instruction no_clause{Op::Fail, 0, 0, {}};

/// Requires a key.
Tag tag_of_key(Term key) {
  if (key.tag() != Tag::Header) {
    return key.tag();
  }
  return key == Term::header(list_functor) ? Tag::List : Tag::Structure;
}

/// The distinct keys of that tag, and the number of clauses that a term with it may match.
std::pair<std::vector<Term>, std::size_t> keys_with(Tag tag, std::span<Clause* const> clauses,
                                                    std::size_t place) {
  std::vector<Term> keys;
  std::size_t matches = 0;
  for (const Clause* clause : clauses) {
    const Term key = clause->keys[place];
    const bool has_tag = !key.is_none() && tag_of_key(key) == tag;
    matches += key.is_none() || has_tag ? 1 : 0;
    if (has_tag && std::count(keys.begin(), keys.end(), key) == 0) {
      keys.push_back(key);
    }
  }
  return {keys, matches};
}

}  // namespace

Switch::Switch(std::span<Clause* const> clauses, std::size_t arity, unsigned keyed_places,
               const Instruction& select) {
  // Beyond that, an index on another argument may do better.
  constexpr std::size_t longest_run = 8;
  const std::size_t place =
      keyed_places == 0 ? 0 : static_cast<std::size_t>(std::countr_zero(keyed_places));
  const bool has_other_keys = std::popcount(keyed_places) > 1;
  look_.a = static_cast<std::uint16_t>(place);
  look_.table = this;

  stubs_.resize(clauses.size(), {Op::Compile, 0, 0, {}});
  const auto run_of = [&](const auto& may_match) -> const Instruction* {
    absl::InlinedVector<Instruction, longest_run> run;
    for (std::size_t number = 0; number < clauses.size(); ++number) {
      Clause* const clause = stubs_[number].clause = clauses[number];
      if (clause->keys[place].is_none() || may_match(clause->keys[place])) {
        run.push_back({Op::TryNext, static_cast<std::uint16_t>(arity), 0, {}});
        run.back().code =
            clause->is_compiled() ? clause->code.instructions.data() : &stubs_[number];
      }
    }
    if (run.size() <= 1) {
      return run.empty() ? &no_clause : run[0].code;
    }
    if (run.size() >= longest_run && (has_other_keys || arity > Clause::quick_keys)) {
      return &select;
    }
    run.front().op = Op::Try;
    run.back().op = Op::Trust;
    return runs_.emplace_back(run.begin(), run.end()).data();
  };

  by_tag_.fill(has_other_keys ? &select : run_of([](Term) { return true; }));
  const Instruction* const unkeyed = run_of([](Term) { return false; });
  for (const Tag tag : {Tag::Structure, Tag::List, Tag::Atom, Tag::Integer, Tag::Box}) {
    const auto [keys, matches] = keys_with(tag, clauses, place);
    const Instruction*& code = by_tag_[static_cast<std::size_t>(tag)];
    if (keys.empty()) {
      code = unkeyed;
    } else if (tag == Tag::List || matches == 1) {
      code = run_of([only = keys[0]](Term key) { return key == only; });
    } else if (tag == Tag::Box) {
      code = &select;
    } else {
      code = unkeyed;
      for (const Term key : keys) {
        keyed_[static_cast<std::size_t>(tag)].emplace_back(
            key, run_of([&](Term other) { return other == key; }));
      }
    }
  }
}

void Switch::replace(const Instruction* stub, const Instruction* code) {
  std::replace(by_tag_.begin(), by_tag_.end(), stub, code);
  for (auto& keys : keyed_) {
    for (auto& [key, own] : keys) {
      own = own == stub ? code : own;
    }
  }
  for (std::vector<Instruction>& run : runs_) {
    for (Instruction& step : run) {
      step.code = step.code == stub ? code : step.code;
    }
  }
}

}  // namespace culprit::prolog
