#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "chr/chr.hpp"
#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

using Words = std::vector<std::string>;

/// The same rules twice: as CHR, and as facts for `reference.pl`.
struct Programs {
  std::string compiled = R"(
    :- use_module(library(chr)).
    :- chr_constraint a/1, b/2, c/2, d/1.
    start.
    post(Constraint) :- call(Constraint).
    stored(Constraints) :- findall(C, find_chr_constraint(C), Constraints).
    bind(X, Y) :- ( var(X) -> X = Y ; true ).
  )";
  std::string interpreted;
};

constexpr std::size_t symbol_count = 4;

std::string constraint(std::size_t symbol, const std::function<std::string()>& argument) {
  const char name = static_cast<char>('a' + symbol);
  const std::string first = argument();
  return symbol == 1 || symbol == 2 ? fmt::format("{}({}, {})", name, first, argument())
                                    : fmt::format("{}({})", name, first);
}

/// Arithmetic on what is no number raises an error, which both sides must do at the same point.
std::string random_guard(const std::function<std::string()>& known) {
  const std::string left = known();
  if (one_in(3)) {
    const std::string sum = one_in(2) ? "" : one_of({" + ", " - ", " mod "});
    const std::string operand = sum.empty() ? "" : known();
    const std::string relation = one_of({"<", "=<", ">", ">=", "=:=", "=\\="});
    return fmt::format("{}{}{} {} {}", left, sum, operand, relation, known());
  }
  const std::string relation = one_of({"==", "\\=="});
  const std::string test = fmt::format("{} {} {}", left, relation, known());
  return one_in(4) ? test + ", once(nonvar(" + known() + "))" : test;
}

/// A body posts only symbols that come after all the heads, so every program ends. Each rule
/// writes what it fired on.
void add_rule(std::size_t number, Programs& programs) {
  Words variables{"0"};
  const auto pattern = [&] {
    return one_in(6) ? one_of({"0", "1"})
                     : (one_in(8) ? "f(" + variables.emplace_back("_X") + ")"
                                  : variables.emplace_back(one_of({"_X", "_Y", "_Z"})));
  };
  std::array<Words, 2> heads;  // Kept and removed.
  std::size_t last = 0;
  for (std::size_t count = one_in(6) ? 3 : between(1, 2); count > 0; --count) {
    const std::size_t symbol = below(symbol_count);
    last = std::max(last, symbol);
    heads[one_in(3) ? 1 : 0].push_back(constraint(symbol, pattern));
  }
  const auto known = [&] { return variables[below(variables.size())]; };
  const std::string guard = one_in(2) ? "true" : random_guard(known);
  std::string body = fmt::format("show({}-[{}])", number, fmt::join(variables, ", "));
  for (std::size_t count = below(3); count > 0 && last + 1 < symbol_count; --count) {
    const std::string post = "post(" + constraint(between(last + 1, symbol_count - 1), known) + ")";
    body += ", " + (one_in(8) ? "( " + post + " ; true )" : post);
  }
  const std::string kept = fmt::format("{}", fmt::join(heads[0], ", "));
  const std::string removed = fmt::format("{}", fmt::join(heads[1], ", "));
  programs.interpreted +=
      fmt::format("rule({}, [{}], [{}], ({}), ({})).\n", number, kept, removed, guard, body);
  programs.compiled += fmt::format("{} {} {} | {}.\n",
                                   kept + (kept.empty() || removed.empty() ? "" : " \\ ") + removed,
                                   removed.empty() ? "==>" : "<=>", guard, body);
}

std::string random_query() {
  const bool is_ground = one_in(2);
  const bool has_numbers_only = is_ground && one_in(2);
  const auto value = [&] {
    if (has_numbers_only) {
      return one_of({"-2", "0", "1", "2", "3", "1.0", "1152921504606846975"});
    }
    return is_ground || one_in(2) ? one_of({"0", "1", "2", "f(0)"}) : one_of({"P", "Q", "f(R)"});
  };
  std::string query = "start, b_setval(named, [P, Q, R])";
  for (std::size_t count = between(1, is_ground ? 14 : 8); count > 0; --count) {
    const std::string step =
        !is_ground && one_in(4)
            ? one_of({"bind(P, 0)", "bind(Q, 1)", "bind(R, 0)", "bind(Q, f(R))"})
            : "post(" + constraint(below(symbol_count), value) + ")";
    query += ", " + (one_in(10) ? "( " + step + " ; true )" : step);
  }
  return query;
}

TEST_CASE("compiled rules fire as the plain interpreter's do, in the same order") {
  const std::string shown = R"(
    show(Term) :- b_getval(named, Vs), copy_term_nat(Vs-Term, Copy), numbervars(Copy, 0, _), Copy = _-T, print(T), nl.
    show_store :- stored(Cs), maplist(blank, Cs, Blanks), msort(Blanks, Sorted), print(Sorted), nl.
    blank(C, B) :- copy_term_nat(C, B), term_variables(B, Vs), maplist(=(v), Vs).
  )";
  const std::string fault = find_counterexample(600, [&] {
    Programs programs;
    for (std::size_t number = between(1, 5); number > 0; --number) {
      add_rule(number, programs);
    }
    const std::string query = "forall(limit(8, (" + random_query() + ")), show_store)";
    Program fast(restless_collector);
    fast.engine().install<chr::Chr>();
    fast.load(programs.compiled + shown);
    Program slow;
    slow.load_file("tests/chr/reference.pl");
    slow.load(programs.interpreted + shown);
    return disagreement(programs.compiled + query, fast.run(query), slow.run(query));
  });
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
