/// The definition of an explanation: added as facts, it makes the query true as plain Prolog.
#include <catch2/catch.hpp>
#include <regex>

#include "tests/support/property.hpp"
#include "theories.hpp"

namespace culprit::test {
namespace {

using abduction::Method;
using abduction::Minimality;

/// Writes the sets with which `q` holds, as `TestTheory::shown` does.
constexpr std::string_view plain_explanations = R"(
  subset_of([], []).
  subset_of([X|Xs], Set) :- subset_of(Xs, Rest), ( Set = Rest ; Set = [X|Rest] ).
  explains(Set) :-
      exclude([Atom]>>Atom, [on(a), on(b), on(c), on(d)], Open),
      subset_of(Open, Set),
      maplist(assertz, Set),
      (   forall(observed(Facts), ( retractall(seen(_)), maplist(assertz, Facts),
                                    q, \+ ic_violated, \+ breaks_rule ))
      ->  Holds = true
      ;   Holds = false
      ),
      maplist([Atom]>>once(retract(Atom)), Set),
      Holds == true.
  show(Which) :-
      findall(Set, explains(Set), Sets),
      findall(Size-Set, ( member(Set, Sets), length(Set, Size),
                          \+ ( Which == minimal, member(Part, Sets), Part \== Set, subset(Part, Set) ) ),
              Keyed),
      msort(Keyed, Sorted),
      findall(Text, ( member(_-Set, Sorted), maplist(term_to_atom, Set, Names),
                      atomic_list_concat(Names, ' ', Inner), atomic_list_concat(['{', Inner, '}'], Text) ),
              Texts),
      atomic_list_concat(Texts, ' ', All), write(All).
)";

/// A theory over four machines. `p1/1` to `p3/1` give numbers, each from those before it.
class RandomProgram {
 public:
  explicit RandomProgram(bool is_monotone) : is_monotone_(is_monotone) {}

  std::string text() {
    std::string text = one_in(5) ? "on(" + machine() + ").\n" : "";
    const bool has_floats = one_in(4);
    for (const char* name : {"a", "b", "c", "d", "b"}) {
      text += fmt::format("w({}, {}).\n", name, has_floats ? fraction() : number());
    }
    text += "heavy(M) :- M \\== " + machine() + ", w(M, W), W >= 1.\n";
    text += "picked(M) :- on(M).\nall([]).\nall([M|Ms]) :- on(M), w(M, _), all(Ms).\n";
    text += "next(a, b). next(a, c). next(b, d). next(c, d).\n";
    text += "chain(M, M) :- on(M).\nchain(M, O) :- next(M, N), on(N), chain(N, O).\n";
    for (level_ = 1; level_ <= 3; ++level_) {
      if (!is_monotone_) {
        const std::string item = variable();
        text += fmt::format("l{}(L) :- findall({}, ({}), L).\n", level_, item, gives(item, 0));
      }
      for (std::size_t count = between(1, is_monotone_ ? 2 : 3); count > 0; --count) {
        text += clause();
      }
    }
    text += "q :- " + (one_in(6) ? filled("once(picked(%)), heavy(%), ") : "") + "p3(X), " +
            compared("X") + (one_in(2) ? ", " + test(1) : "") + ".\n";
    return text + "ic_violated :- " + (!is_monotone_ && one_in(3) ? test(1) : "fail") + ".\n";
  }

  /// The body of a rule for `on(Machine)`.
  std::string consequence() {
    level_ = 2;
    return one_in(3) ? "( Machine \\== " + machine() + " ; " + test(is_monotone_ ? 0 : 1) + " )"
                     : "true";
  }

  static std::string observation() {
    return one_of({"[]", "[seen(a)]", "[seen(b), seen(c)]", "[seen(a), seen(b), seen(d)]"});
  }

 private:
  static std::string machine() { return one_of({"a", "b", "c", "d"}); }
  static std::string number() { return one_of({"1", "2", "2", "3", "0", "5", "-1"}); }
  static std::string fraction() { return one_of({"0.1", "0.2", "0.3", "0.7", "1", "-0.1", "2.5"}); }
  static std::string compared(const std::string& value) {
    return fmt::format("{} {} {}", value, one_of({">=", ">", "=<", "<", "=:=", "=\\="}),
                       one_in(4) ? fraction() : number());
  }
  std::string variable() { return fmt::format("_V{}", ++variables_); }

  /// `%` stands for a new variable, and `#` for another.
  template <typename... Parts>
  std::string filled(const std::string& pattern, const Parts&... parts) {
    const std::string first = variable();
    const std::string second = variable();
    std::string text;
    for (const char letter : pattern) {
      text += letter == '%' ? first : (letter == '#' ? second : std::string(1, letter));
    }
    return fmt::format(fmt::runtime(text), parts...);
  }

  std::string clause() {
    const std::string value = variable();
    const std::string first = gives(value, is_monotone_ ? 1 : 2);  // Search tries every proof.
    std::string form = one_of({"p{0}({1}) :- {2}.\n", "p{0}({1}) :- {2}, {3}.\n"});
    if (one_in(is_monotone_ ? 8 : 2)) {
      form = one_of({"p{0}({1}) :- {2}, !.\n", "p{0}({1}) :- {3}, !, {2}.\n",
                     "p{0}({1}) :- {2}, !, {3}.\n", "p{0}({1}) :- {2}, ( {3}, ! ; true ).\n",
                     "p{0}(2) :- {3}, !.\n", "p{0}({1}) :- {3}, !, {2}, !.\n"});
    } else if (!is_monotone_ && one_in(8)) {
      form = "p{0}({1}) :- {2}, {1} > 1, !, fail.\n";
    }
    return fmt::format(fmt::runtime(form), level_, value, first, test(is_monotone_ ? 0 : 1));
  }

  /// A goal that binds `value` to a number.
  std::string gives(const std::string& value, int depth) {
    if (depth == 0 || one_in(3)) {
      return level_ > 1 && one_in(2)
                 ? fmt::format("p{}({})", between(1, level_ - 1), value)
                 : filled(one_of({"w(%, {0}), on(%)", "on({1}), w({1}, {0})", "on(%), w(%, {0})",
                                  "on(%), % \\== {1}, w(%, {0})", "picked(%), heavy(%), w(%, {0})",
                                  "on(%), on(#), # @> %, w(%, {0}), w(#, _)", "w({1}, {0})",
                                  "chain({1}, %), w(%, {0})", "seen(%), w(%, {0})",
                                  "on(%), seen(%), w(%, {0})",
                                  "on(%), member(%-{0}, [a-1, d-2, c-1])"}),
                          value, machine());
    }
    if (!is_monotone_ && one_in(2)) {
      return collected(value, depth - 1);
    }
    const std::string form =
        is_monotone_
            ? one_of({"( {0} ; {1} )", "{0}, {2}", "call(({0}))"})
            : one_of({"( {0} ; {1} )", "{0}, {2}", "once(({0}))", "( {2} -> {0} ; {1} )",
                      "( {0} -> {2} ; {1} )", "( {0} *-> true ; {1} )", "call(({0}, !))",
                      "distinct({3}, ({0}))", "( {0} -> true )", "( {0}, {2} ; \\+ ({2}), {1} )"});
    const std::string first = gives(value, depth - 1);
    const std::string second = gives(value, depth - 1);
    return fmt::format(fmt::runtime(form), first, second, test(depth - 1), value);
  }

  std::string collected(const std::string& value, int depth) {
    const std::string item = variable();
    const std::string goal = gives(item, depth);
    if (one_in(3)) {
      return filled(
          one_of({"aggregate_all(count, ({2}), {0})", "aggregate_all(sum({1}), ({2}), {0})",
                  "aggregate_all(max({1}), ({2}), {0})", "aggregate_all(min({1}), ({2}), {0})",
                  "aggregate_all(count, distinct({1}, ({2})), {0})",
                  "aggregate_all(count, {1}, ({2}), {0})",
                  "aggregate_all(max(%, #), (w(#, %), on(#)), max(_, {1})), w({1}, {0})",
                  "aggregate(count, %^(w(%, #), on(%)), {0})"}),
          value, item, goal);
    }
    const std::string list = variable();
    const std::string collecting = listed(list, item, goal);
    return collecting + ", " +
           filled(one_of({"length({1}, {0})", "sum_list({1}, {0})", "max_list({1}, {0})",
                          "min_list({1}, {0})", "member({0}, {1})", "memberchk({0}, {1})",
                          "{1} = [{0}|_]", "{1} = [_, {0}]", "last({1}, {0})", "nth0(1, {1}, {0})",
                          "sort({1}, %), length(%, {0})", "msort({1}, %), % = [_, {0}|_]",
                          "max_member({0}, {1})",
                          "{1} \\== [], sum_list({1}, %), length({1}, #), {0} is % / #"}),
                  value, list);
  }

  std::string listed(const std::string& list, const std::string& item, const std::string& goal) {
    return filled(
        one_of({"findall({1}, ({2}), {0})", "findall({1}, ({2}), {0})", "l{3}({0})",
                "aggregate_all(set({1}), ({2}), {0})", "setof(#, %^(w(%, #), on(%)), {0})",
                "bagof(#, (w(%, #), on(%)), {0})", "setof(#, %^(on(%), w(%, #)), {0})",
                "include([%]>>(w(#, %), on(#)), [1, 2, 3], {0})"}),
        list, item, goal, std::min<std::size_t>(level_, 3));
  }

  /// A goal that binds nothing that others use.
  std::string test(int depth) {
    const std::string value = variable();
    if (depth == 0 || one_in(3)) {
      const std::string first = machine();
      return filled(one_of({"on({0})", "all([{0}, {1}])", "maplist(on, [{0}, {1}])",
                            "chain({0}, d)", "foreach(seen(%), chain(%, %))",
                            "foreach(member(%, [{0}, {1}]), (w(%, _) -> on(%)))"}),
                    first, machine());
    }
    if (is_monotone_ || one_in(2)) {
      const std::string goal = gives(value, depth);
      return fmt::format("{}({}, {})", !is_monotone_ && one_in(3) ? "\\+ " : "", goal,
                         compared(value));
    }
    const std::string list = variable();
    const std::string collecting = listed(list, value, gives(value, depth - 1));
    return collecting + ", " +
           filled(one_of({"memberchk(2, {0})", "\\+ memberchk(2, {0})", "{0} == []", "{0} \\= []",
                          "{0} = [_|_]", "forall(member(%, {0}), % > 1)", "length({0}, 2)",
                          "sum_list({0}, %), % > 0.3", "length({0}, %), ( % > 1 -> on(a) ; true )",
                          "sum_list({0}, %), % =< 0.3"}),
                  list);
  }

  bool is_monotone_;
  std::size_t level_ = 1;
  int variables_ = 0;
};

std::string check_definition(Method method) {
  RandomProgram random(method == Method::Search);
  const std::string clauses = random.text();
  const std::string consequence = random.consequence();
  std::string observations = RandomProgram::observation();
  observations += one_in(3) ? ", " + RandomProgram::observation() : "";
  const std::string text = ":- abducible on/1.\n:- observable seen/1.\n" + clauses +
                           "on(Machine) ==> " + consequence + ".\n";
  // The compiled engine lists every set only of the atoms that the query reaches.
  const bool lists_all = method == Method::Compiled && one_in(3);
  TestTheory theory(text);
  Program plain;
  plain.load(
      fmt::format(":- dynamic on/1, seen/1.\n{}breaks_rule :- on(Machine), \\+ "
                  "{}.\nobserved(Facts) :- member(Facts, [{}]).{}",
                  clauses, consequence, observations, plain_explanations));
  abduction::Answer answer;
  try {
    answer = theory.abduce(lists_all ? "forall(w(M, _), ( on(M) ; true )), q" : "q",
                           {.goal = {},
                            .selection = {lists_all ? Minimality::None : Minimality::Subset},
                            .method = method,
                            .ground_limit = 100'000,
                            .wants_proofs = !lists_all && one_in(4)},
                           "[" + observations + "]");
  } catch (const abduction::Unsupported& refusal) {
    const std::string why = refusal.what();
    const bool is_limit = std::regex_search(why, std::regex("10,000 values|Past 16|the limit of"));
    return is_limit ? "" : text + why;
  }
  // These two say that they depart from Prolog.
  if (answer.ending == abduction::Ending::Pruned ||
      theory.run("true").find("aggregate_all/3 counts it once") != std::string::npos) {
    return "";
  }
  std::ranges::sort(answer.explanations, {}, [](const abduction::Explanation& each) {
    return std::pair(each.members.size(), each.members);
  });
  return disagreement(text + observations, theory.shown(answer),
                      plain.run(lists_all ? "show(all)" : "show(minimal)"));
}

TEST_CASE("the compiled engine keeps to the definition, with cuts, collections and late binding") {
  CHECK_THAT(find_counterexample(150, [] { return check_definition(Method::Compiled); }),
             Catch::Equals(""));
}

TEST_CASE("the search engine keeps to the definition, or says that a cut pruned") {
  CHECK_THAT(find_counterexample(100, [] { return check_definition(Method::Search); }),
             Catch::Equals(""));
}

}  // namespace
}  // namespace culprit::test
