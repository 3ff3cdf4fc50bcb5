#include "abduction/compiled/cnf.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <optional>

namespace culprit::abduction {
namespace {

using Clause = Cnf::Clause;

constexpr std::size_t most_multiplied_cases = 4;
constexpr std::size_t largest_product = 64;
constexpr std::size_t longest_shared_part = 6;
constexpr std::size_t deepest_split = 16;
constexpr std::size_t most_units_tried = 16;

bool has_unit(const Cnf& cnf, Literal literal) {
  for (std::size_t place = 0; place < cnf.size(); ++place) {
    if (cnf[place].size() == 1 && cnf[place][0] == literal) {
      return true;
    }
  }
  return false;
}

/// A literal that every case fixes, one way or the other.
std::optional<Literal> deciding_literal(std::span<const Cnf> cases) {
  const Cnf& first = cases.front();
  for (std::size_t place = 0, tried = 0; place < first.size() && tried < most_units_tried;
       ++place) {
    if (first[place].size() == 1) {
      const Literal unit = first[place][0];
      if (std::all_of(cases.begin() + 1, cases.end(), [&](const Cnf& other) {
            return has_unit(other, unit) || has_unit(other, ~unit);
          })) {
        return unit;
      }
      ++tried;
    }
  }
  return std::nullopt;
}

/// Adds to `result` what is left of each clause of `cnf` when `literal` is true, with `more` in it.
void add_given(const Cnf& cnf, Literal literal, Clause more, Cnf& result) {
  for (std::size_t place = 0; place < cnf.size(); ++place) {
    const Clause clause = cnf[place];
    auto found = clause.begin();
    while (found != clause.end() && found->variable() != literal.variable()) {
      ++found;
    }
    if (found == clause.end()) {
      result.add(clause, more);
    } else if (*found != literal) {
      absl::InlinedVector<Literal, 16> rest(clause.begin(), found);
      rest.insert(rest.end(), found + 1, clause.end());
      result.add(rest, more);
    }
  }
}

/// `a` or `b`, multiplied out, if that takes hardly more clauses than the two.
std::optional<Cnf> small_product(const Cnf& a, const Cnf& b) {
  if (a.size() * b.size() > largest_product) {
    return std::nullopt;
  }
  Cnf all;
  for (std::size_t place = 0; place < a.size(); ++place) {
    all.add_all(b, a[place]);
  }
  Cnf needed;
  for (std::size_t place = 0; place < all.size(); ++place) {
    const Clause clause = all[place];
    bool is_subsumed = false;
    for (std::size_t other = 0; other < all.size() && !is_subsumed; ++other) {
      is_subsumed =
          std::pair(all[other].size(), other) < std::pair(clause.size(), place) &&
          std::includes(clause.begin(), clause.end(), all[other].begin(), all[other].end());
    }
    if (!is_subsumed) {
      needed.add(clause);
    }
  }
  return needed.size() <= a.size() + b.size() + 1 ? std::optional(needed) : std::nullopt;
}

/// The cases that are one clause each join into one. The others are multiplied out or named.
Cnf disjoin_unrelated(std::span<Cnf> cases, const Namer& name) {
  const auto compound_count = static_cast<std::size_t>(
      std::count_if(cases.begin(), cases.end(), [](const Cnf& each) { return each.size() > 1; }));
  absl::InlinedVector<Literal, 16> shared;
  Cnf product(Literal::constant(false));
  for (Cnf& each : cases) {
    if (each.size() == 1) {
      shared.insert(shared.end(), each[0].begin(), each[0].end());
    } else if (compound_count <= most_multiplied_cases && product.is_false()) {
      product = std::move(each);
    } else if (auto both = product.is_false() ? std::nullopt : small_product(product, each)) {
      product = std::move(*both);
    } else {
      shared.push_back(name(each));
    }
  }
  if (product.size() > 1 && shared.size() > longest_shared_part) {
    product = Cnf(name(product));
  }
  std::sort(shared.begin(), shared.end());
  Cnf result;
  result.add_all(product, shared);
  return result;
}

/// Where all cases fix one literal they are two branches of an if-then-else, and need no product
/// (Shannon's expansion). That turns a truth table, or a case for each value, into plain clauses.
Cnf disjoin_at(std::span<Cnf> cases, const Namer& name, std::size_t depth) {
  cases = {cases.begin(), std::remove_if(cases.begin(), cases.end(), std::mem_fn(&Cnf::is_false))};
  if (std::ranges::any_of(cases, &Cnf::is_true)) {
    return {};
  }
  if (cases.size() <= 1) {
    return cases.empty() ? Cnf(Literal::constant(false)) : std::move(cases.front());
  }
  const std::optional<Literal> decider =
      depth < deepest_split ? deciding_literal(cases) : std::nullopt;
  if (!decider) {
    return disjoin_unrelated(cases, name);
  }
  Cnf result;
  for (const Literal literal : {*decider, ~*decider}) {
    absl::InlinedVector<const Cnf*, 8> branch;
    for (const Cnf& each : cases) {
      if (has_unit(each, literal)) {
        branch.push_back(&each);
      }
    }
    const Literal otherwise = ~literal;
    const Clause unless = branch.size() == cases.size() ? Clause() : Clause(&otherwise, 1);
    if (branch.size() == 1) {
      add_given(*branch[0], literal, unless, result);
      continue;
    }
    absl::InlinedVector<Cnf, 4> rests(branch.size());
    for (std::size_t place = 0; place < branch.size(); ++place) {
      add_given(*branch[place], literal, {}, rests[place]);
    }
    result.add_all(disjoin_at(rests, name, depth + 1), unless);
  }
  return result;
}

}  // namespace

void Cnf::add(Literal literal) {
  if (literal == Literal::constant(false)) {
    add(Clause());
  } else if (!literal.is_constant() && !is_false()) {
    literals_.push_back(literal);
    ends_.push_back(literals_.size());
    longest_ = std::max<std::size_t>(longest_, 1);
  }
}

void Cnf::add(Clause clause, Clause more) {
  if (is_false()) {
    return;
  }
  if (clause.empty() && more.empty()) {
    literals_.clear();
    ends_.clear();
  }
  Literal* const start = literals_.room_for(clause.size() + more.size());
  Literal* end = start;
  Literal last = Literal::constant(true);
  for (auto a = clause.begin(), b = more.begin(); a != clause.end() || b != more.end();) {
    const Literal next = b == more.end() || (a != clause.end() && *a < *b) ? *a++ : *b++;
    if (next.variable() != last.variable()) {
      *end++ = last = next;
    } else if (next != last) {
      return;
    }
  }
  literals_.end_at(end);
  ends_.push_back(literals_.size());
  longest_ = std::max(longest_, static_cast<std::size_t>(end - start));
}

void Cnf::add_all(const Cnf& other, Clause more) {
  if (more.empty() && !is_false() && !other.is_false()) {
    append(other);
    return;
  }
  for (std::size_t place = 0; place < other.size(); ++place) {
    add(other[place], more);
  }
}

void Cnf::append(const Cnf& other) {
  const std::uint32_t offset = literals_.size();
  const std::uint32_t count = other.literals_.size();
  literals_.end_at(std::copy_n(other.literals_.data(), count, literals_.room_for(count)));
  ends_.end_at(std::transform(other.ends_.data(), other.ends_.data() + other.size(),
                              ends_.room_for(other.size()),
                              [&](std::uint32_t end) { return end + offset; }));
  longest_ = std::max(longest_, other.longest_);
}

void Cnf::conjoin(Cnf&& other) {
  if (is_true()) {
    *this = std::move(other);
    return;
  }
  // Copying the smaller keeps a long chain of conjunctions from being quadratic.
  if (other.literal_count() > literal_count() + largest_product) {
    std::swap(*this, other);
  }
  add_all(other);
}

Cnf disjoin(std::span<Cnf> cases, const Namer& name) { return disjoin_at(cases, name, 0); }

}  // namespace culprit::abduction
