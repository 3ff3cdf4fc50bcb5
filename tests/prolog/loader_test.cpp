#include <catch2/catch.hpp>

#include "tests/support/folder.hpp"
#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

using Catch::Contains;

TEST_CASE("every error in a file is reported, with its place") {
  Program program;
  CHECK(program.load("a.\nb(x y).\nc.\nd :- 1.\n  e(]).\nf.\n") ==
        "test.pl:2:5: syntax error: an operator, a comma or a full stop is missing before this\n"
        "  b(x y).\n"
        "      ^\n"
        "test.pl:4: error: expected callable, found 1\n"
        "test.pl:5:5: syntax error: this cannot stand here\n"
        "    e(]).\n"
        "      ^\n");
  CHECK(program.run("a, c, f").empty());
}

TEST_CASE("a run of facts loads as the same facts do one by one") {
  const std::string fault = find_counterexample(300, [] {
    std::string together = ":- dynamic(m:p/1). :- discontiguous(p/1).\n";
    std::string apart = together;
    for (std::size_t count = 0; count < 12; ++count) {
      const std::string term = below(3) > 0
                                   ? one_of({"p(1).", "p(f(a, 2.5)).", "p(_).", "p(Lone)."})
                                   : one_of({"p(3) :- fail.", "m:p(4).", "[p(5), p(6)].", "p(7",
                                             ":- if(fail). p(8). p(8). :- endif.", "q --> [].",
                                             "term_expansion(p(1), p(9)).", "p(1, 2).",
                                             "term_expansion(term_expansion(a, b), p(0)).",
                                             "term_expansion(a, b).", "(p(2) :- true) :- true."});
      together += term + (term.ends_with('.') ? "\n" : " .\n");
      apart += term + (term.ends_with('.') ? "\n" : " .\n");
      apart.insert(apart.size() - 1, " [].");  // An empty list of clauses ends a run.
    }
    const auto outcome = [](const std::string& text) {
      Program program;
      const std::string messages = program.load(text);
      return std::to_string(std::ranges::count(messages, '\n')) +
             program.all("Line-Shown",
                         "member(M, [user, m]), '$clause_at'(M:p(X), _, _:Line), "
                         "( var(X) -> Shown = M ; Shown = M:X )");
    };
    return disagreement(together, outcome(together), outcome(apart));
  });
  INFO(fault);
  CHECK(fault.empty());
}

TEST_CASE("a file with errors runs no initialization goal") {
  Program program;
  program.load(":- initialization(assertz(ran)).\n:- dynamic ran/0.\nbroken(.");
  CHECK(program.run("ran") == "<failed>");
}

TEST_CASE("singletons, scattered clauses and failed directives draw warnings") {
  Program program;
  CHECK_THAT(program.load("p(Lonely, _Meant)."),
             Contains("test.pl:1: warning: used only once: Lonely."));
  CHECK_THAT(program.load("q(1).\nr.\nq(2)."),
             Contains("test.pl:3: warning: the clauses of q/1 are not together"));
  CHECK(program.load(":- discontiguous s/1.\ns(1).\nt.\ns(2).").empty());
  CHECK(program.load(":- style_check(-singleton), style_check(-discontiguous). u(X). v. u(1).")
            .empty());
  CHECK_THAT(program.load(":- style_check(-singleton), style_check(+singleton). w(X)."),
             Contains("used only once"));
  CHECK_THAT(program.load(":- 1 = 2."), Contains("this goal failed: 1=2"));
}

TEST_CASE("a module may have the name of a library, and a file two spellings") {
  const Folder folder;
  Program program;
  folder.write("pairs.pl",
               ":- module(pairs, [mine/1]).\n:- dynamic mine/1.\nmine(1).\npairs_keys(_, mine).");
  std::filesystem::create_symlink("pairs.pl", folder.path("link.pl"));
  CHECK(program.load_file(folder.path("pairs.pl")).empty());
  CHECK(program.all("K", "pairs_keys([a-1], K)") == "[[a]]");
  CHECK(program.all("X", "ensure_loaded('" + folder.path("link.pl") + "'), mine(X)") == "[1]");
}

TEST_CASE("a bad option of open/4 leaves the file as it was") {
  const Folder folder;
  const std::string path = folder.write("kept.txt", "kept");
  CHECK_THAT(Program().run("open('" + path + "', write, _, [type(other)])"),
             Contains("domain_error"));
  CHECK(std::filesystem::file_size(path) == 4);
}

TEST_CASE("an unknown predicate comes with those that may have been meant") {
  Program program;
  CHECK_THAT(program.load("parent(a, b).\n:- parnet(_, _)."),
             Contains("unknown predicate parnet/2. Did you mean parent/2?"));
  CHECK_THAT(program.load(":- atom_length(_)."), Contains("Did you mean atom_length/2?"));
}

TEST_CASE("a program's own definition replaces the library's, for the program alone") {
  Program program;
  CHECK(program.run("append([a], [b], L), write(L)") == "[a,b]");
  CHECK(program.load("append(_, _, mine).\nnot(_).\nmember(no, no).").empty());
  CHECK(program.run("append([a], [b], L), not(true), union([a], [b], U), write(L-U)") ==
        "mine-[a,b]");
  CHECK(program.all("B", "bagof(X, between(1, 2, X), B)") == "[[1,2]]");
  CHECK_THAT(program.load("atom_length(_, 1)."),
             Contains("no permission to modify static procedure atom_length/2"));
}

TEST_CASE("the library reads the same whatever the program does to the syntax") {
  Program program;
  program.load(":- op(0, yfx, -), op(200, xfy, =), set_prolog_flag(double_quotes, atom).");
  CHECK(program.run("pairs_keys([-(a, 1)], K), normalize_space(atom(A), ' x  y'), write(K/A)") ==
        "[a]/x y");
}

TEST_CASE("modules keep their private names, and take closures from their callers") {
  const Folder folder;
  folder.write("twice.pl", R"(
    :- module(twice, [twice/1, op(700, xfx, ~>)]).
    :- meta_predicate twice(0).
    twice(Goal) :- hello, Goal, Goal.
    hello :- write(inner).
  )");
  Program program;
  CHECK(program.load_file(folder.write("main.pl", ":- use_module(twice).\nhello :- write(a ~> b)."))
            .empty());
  CHECK(program.run("twice(hello), twice:hello") == "innera~>ba~>binner");
  CHECK(program
            .load(R"(
      late(X) :- ( twice:(X = 1) -> later:hello ; twice:hello ), later:twice(hello).
      :- assertz(later:(hello :- write(own))).)")
            .empty());
  CHECK(program.run("late(1), late(2)") == "owninnerownowninnerinnerownown");
}

TEST_CASE("loading a file again replaces what it defined") {
  const Folder folder;
  Program program;
  program.load_file(folder.write("a.pl", "p(1).\ngone."));
  CHECK(program.load_file(folder.write("a.pl", "p(2).")).empty());
  CHECK(program.all("X", "p(X)") == "[2]");
  CHECK(program.run("gone") == "<existence_error(procedure,gone/0)>");
  CHECK_THAT(program.load_file(folder.write("b.pl", "p(3).")),
             Contains("this replaces the definition of p/1"));
  CHECK(program.all("X", "p(X)") == "[3]");
}

TEST_CASE("files may include others, choose parts, and expand terms") {
  const Folder folder;
  folder.write("part.pl", "n(2).");
  Program program;
  CHECK(program
            .load_file(folder.write("whole.pl", R"(
    term_expansion(pair(A, B), [n(A), n(B)]).
    goal_expansion(double(X, Y), Y is 2 * X).
    n(1).
    :- include(part).
    :- if(fail).
    n(this is is not read).
    :- elif(true).
    pair(3, 4).
    :- else.
    n(5).
    :- endif.
    doubled(Y) :- n(X), double(X, Y).
  )"))
            .empty());
  CHECK(program.all("Y", "doubled(Y)") == "[2,4,6,8]");
  CHECK_THAT(program.load_file(folder.write("self.pl", ":- include(self).")),
             Contains("includes itself"));
}

}  // namespace
}  // namespace culprit::test
