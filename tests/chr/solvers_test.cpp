#include <catch2/catch.hpp>

#include "chr/chr.hpp"
#include "tests/support/program.hpp"

namespace culprit::test {
namespace {

class Solver : public Program {
 public:
  explicit Solver(const std::string& name) {
    engine().install<chr::Chr>();
    REQUIRE(load_file("models/" + name + ".chr").empty());
  }
};

TEST_CASE("the partial order is transitive and antisymmetric, also beside dif/2") {
  Solver solver("partial_order");
  CHECK(solver.all("X", "a leq b, b leq c, find_chr_constraint(a leq X)") == "[c,b]");
  CHECK(solver.run("A leq B, B leq C, C leq A, A == C").empty());
  CHECK(solver.run("dif(A, C), A leq B, B leq C, C leq A") == "<failed>");
  CHECK(solver.all("Gs", "A leq B, c leq d, copy_term(A-B, a-b, Gs)") == "[[a leq b]]");
}

TEST_CASE("the Boolean adder adds, whichever of its bits are known first") {
  Solver solver("booleans");
  const std::string sums = "label_bits([A, B, C, S, K]), A + B + C =:= S + 2 * K";
  const std::string bits = "[A, B, C, S, K]";
  const std::string expected = solver.all(bits, sums);
  CHECK(solver.all(bits, "full_adder(A, B, C, S, K), label_bits([A, B, C])") == expected);
  CHECK(solver
            .run("forall(permutation(" + bits + ", Order), (findall(" + bits +
                 ", (full_adder(A, B, C, S, K), label_bits(Order)), L), msort(L, " + expected +
                 ")))")
            .empty());
  CHECK(solver.all("A-B", "full_adder(A, B, 0, 0, 1)") == "[1-1]");
}

TEST_CASE("finite domains prune, and labeling finds every solution") {
  Solver solver("finite_domains");
  CHECK(solver.all("X-Y-Z", "domain([X, Y, Z], 1, 3), less(X, Y), less(Y, Z)") == "[1-2-3]");
  CHECK(solver.all("X-Y", "X in [1, 3], Y in [2, 3], differ(X, Y, 1), labeling([X, Y])") ==
        "[1-2,1-3,3-3]");
  CHECK(solver.all("N", "between(4, 8, Size), aggregate_all(count, queens(Size, _), N)") ==
        "[2,10,4,40,92]");
  CHECK(solver.run("label(_)") == "<instantiation_error>");
}

TEST_CASE("union-find joins sets") {
  Solver solver("union_find");
  CHECK(solver.all("Roots",
                   "Xs = [a, b, c, d, e], maplist(make_set, Xs), union(a, c), union(e, c), "
                   "union(b, d), union(a, e), maplist(find, Xs, Roots)") == "[[a,b,a,b,a]]");
  CHECK(solver.run("find(z, _)") == "<existence_error(element,z)>");
}

TEST_CASE("the expert system takes the most urgent conclusion, and drops its rivals") {
  Solver solver("expert_system");
  CHECK(solver.all("A", "advise([engine_silent, lights_dim, smell_of_fuel], A)") ==
        "[[leave_the_car,charge_the_battery]]");
  CHECK(solver.all("A", "advise([engine_silent], A)") == "[[call_a_garage]]");
  CHECK(solver.all("A", "advise([], A)") == "[[]]");
}

}  // namespace
}  // namespace culprit::test
