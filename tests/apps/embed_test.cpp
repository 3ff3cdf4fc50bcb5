#include <catch2/catch.hpp>
#include <culprit/culprit.hpp>
#include <optional>
#include <sstream>

namespace culprit::test {
namespace {

using Catch::Contains;

TEST_CASE("a C++ program loads text, defines a predicate and reads the answers") {
  std::ostringstream output;
  Engine engine({.output = &output});
  engine.define("twice", 2, [](std::span<const Value> args) {
    return args[1].unify_integer(2 * args[0].integer());
  });
  engine.load("p(N, f(M, [a, \"b\"])) :- between(1, 2, N), twice(N, M), write(N).");
  std::string seen;
  for (Query query = engine.query("p(N, T)"); query.next();) {
    const std::vector<Value> args = query["T"].arguments();
    seen += query["T"].name() + std::to_string(args[0].integer()) + args[1].items()[1].text() +
            query["T"].text();
  }
  CHECK(seen == R"(f2bf(2,[a,"b"])f4bf(4,[a,"b"]))");
  CHECK(output.str() == "12");
}

TEST_CASE("whatever goes wrong in an embedded engine is an Error, and the engine goes on") {
  Engine engine;
  engine.define("strict", 1, [](std::span<const Value> args) { return args[0].integer() > 0; });
  CHECK_THROWS_WITH(engine.load("a(.", "mine.pl"), Contains("mine.pl:1:3"));
  CHECK_THROWS_AS(engine.query("a b"), Error);
  CHECK_THROWS_WITH(engine.query("missing").next(), Contains("missing/0"));
  CHECK_THROWS_WITH(engine.query("strict(a)").next(), Contains("expected integer"));
  CHECK_THROWS_AS(engine.query("halt").next(), Error);
  CHECK_THROWS_AS(engine.define("atom", 1, {}), Error);
  CHECK(engine.query("catch(strict(a), error(foreign(_), _), true)").next());
}

TEST_CASE("embedded queries nest, and may end in any order or after their engine") {
  std::optional<Engine> engine(std::in_place);
  std::optional<Query> outer(engine->query("member(X, [1, 2])"));
  REQUIRE(outer->next());
  Query inner = engine->query("member(Y, [a, b])");
  CHECK(inner.next());
  CHECK_THROWS_AS(outer->next(), Error);
  outer.reset();
  CHECK_FALSE(inner.next());
  Query last = engine->query("X = 1.5");
  engine.reset();
  REQUIRE(last.next());
  CHECK(last["X"].number() == 1.5);
}

}  // namespace
}  // namespace culprit::test
