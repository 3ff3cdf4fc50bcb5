#include <catch2/catch.hpp>

#include "base/spelling.hpp"
#include "base/text_file.hpp"
#include "base/utf8.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/lexer.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"
#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

using namespace std::string_literals;
using prolog::Term;

Term random_term(std::size_t depth, prolog::Engine& engine) {
  const auto name = [&] {
    return engine.atom(one_of({"a", "-",    "+",  "*",   "^",       "=",  "\\+", ",",   ";",
                               "|", ":-",   "is", "mod", "dynamic", "[]", "{}",  "[|]", "A b",
                               "",  "it's", "→",  "é",   "\n",      "!",  "done"}));
  };
  switch (below(depth == 0 ? 2 : 6)) {
    case 0:
      return name();
    case 1:
      return engine.parse(
          one_of({"1", "-1", "0.5", "-2.0e100", "1r3", "\"a\\\"b\"", "-100000000000000000000"}));
    case 2:
      return engine.heap().compound(name(), {random_term(depth - 1, engine)});
    case 3:
      return engine.heap().cons(random_term(depth - 1, engine), random_term(depth - 1, engine));
    default:
      return engine.heap().compound(
          name(), {random_term(depth - 1, engine), random_term(depth - 1, engine)});
  }
}

TEST_CASE("what writeq writes reads back as the same term") {
  Program program;
  program.run("op(150, yf, done)");
  prolog::Engine& engine = program.engine();
  const std::string fault = find_counterexample(5000, [&] {
    const prolog::Checkpoint checkpoint(engine);
    const Term term = random_term(3, engine);
    const std::string text = quoted_text(term, engine.syntax());
    const auto plain = [&](Term any) {
      return write_term(any, engine.syntax(), {.quoted = true, .ignore_ops = true});
    };
    try {
      return disagreement(text, plain(engine.parse(text + " .")), plain(term));
    } catch (const prolog::SyntaxError& error) {
      return text + ": " + error.what();
    }
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("integers of every length read as their digits say") {
  Program program;
  const std::string fault = find_counterexample(500, [&] {
    std::string digits(1 + below(22), '0');
    std::ranges::generate(digits, [] { return static_cast<char>('0' + below(10)); });
    digits[0] = below(2) == 0 ? '1' : '9';
    return disagreement(digits, program.run("write(" + digits + ")"), digits);
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("atoms are ordered as their names are") {
  prolog::AtomTable atoms;
  const auto name = [] {
    std::string text(one_in(2) ? 0 : 7, 'a');
    for (std::size_t count = below(4); count > 0; --count) {
      text += one_in(4) ? "\0"s : one_of({"a", "b", "é"});
    }
    return text;
  };
  const std::string fault = find_counterexample(2000, [&] {
    const std::string left = name();
    const std::string right = name();
    const int order = atoms.compare(atoms.intern(left), atoms.intern(right));
    return (order <=> 0) == (left <=> right) ? "" : left + " against " + right;
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("a name stands for one variable, however many a term has") {
  std::string names = "V0";
  for (int number = 1; number < 40; ++number) {
    names += ", V" + std::to_string(number);
  }
  CHECK(Program().run("A = [" + names + "], A == [" + names +
                      "], term_variables(A, Vs), length(Vs, N), write(N)") == "40");
}

TEST_CASE("text reads the same in every encoding and with every line end") {
  const std::string clean = "é\nb\n";
  for (const std::string& bytes :
       {"\xEF\xBB\xBF\xC3\xA9\nb\n"s, "\xE9\r\nb\r\n"s, "\xC3\xA9\rb\r"s,
        "\xFF\xFE\xE9\0\n\0b\0\n\0"s, "\xFE\xFF\0\xE9\0\n\0b\0\n"s, "\xE9\0\n\0b\0\n\0"s}) {
    CHECK(decode_text(bytes, "f") == clean);
  }
  CHECK_THROWS_WITH(decode_text("PK\3\4\0\0"s, "f"), Catch::Contains("not a text file"));
  CHECK_THROWS_WITH(decode_text("\xFF\xFE\x61"s, "f"), Catch::Contains("byte 3"));
}

TEST_CASE("a byte that is no UTF-8 is found wherever it stands in a long text") {
  for (std::size_t place = 0; place < 100; ++place) {
    CHECK(!is_valid_utf8(std::string(100, 'a').insert(place, "\xE9")));
    CHECK(is_valid_utf8(std::string(100, 'a').insert(place, "é")));
  }
}

TEST_CASE("only a near name is suggested") {
  const std::vector<std::string> known{"carry", "sum", "nand"};
  CHECK(nearest_name("summ", known) == "sum");
  CHECK(nearest_name("nadn", known) == "nand");
  CHECK(nearest_name("timestamp", known).empty());
}

}  // namespace
}  // namespace culprit::test
