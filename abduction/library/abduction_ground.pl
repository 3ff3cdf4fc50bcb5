% The grounder. It runs the theory from the query downwards, and where a goal depends on what is
% assumed or observed, notes that as a condition and goes on. What is left of each clause is a
% ground rule: a list of conditions, each the number of an atom, or its negative for "not".
%
% Each clause that depends on assumptions is first rewritten to collect its conditions, and then
% runs on the machine like any other. All other goals simply run. The tables are in C++.
:- module(abduction_ground, []).

:- use_module([library(abduction_analysis), library(abduction_polarity),
               library(abduction_residual), library(abduction_sums), library(program_goals)]).

:- dynamic rule/2, walk/3, commits/2.

ground_theory(Goal, Values, Proofs) :-
    analyse,
    maplist(retractall, [rule(_, _), walk(_, _, _), commits(_, _), wants_proofs]),
    forget_polarity,
    ( Proofs == true -> assertz(wants_proofs) ; true ),
    forall(distinct(Predicate, depends(Predicate, _)), rewrite(Predicate)),
    add_rule('$query'(Values), Goal, at(user, query, query, pro)),
    findall(Root, forbidden(Root), Forbidden),
    forall(member(Root, ['$query'(Values)|Forbidden]), ( derive(Root, [], _), fail ; true )),
    settle,
    check_polarity,
    forall(derive('$query'(Values), [], [Atom]), '$ground_require'(Values, Atom)),
    forall(( member(Root, Forbidden), derive(Root, [], [Broken]) ), '$ground_forbid'(Broken)).

% Rewriting clauses

rewrite(unknown).
rewrite(Module:(Name/Arity)) :-
    functor(Head, Name, Arity),
    table_key(Module, Head, Key),
    At = at(Module, Place, Name/Arity, pro),
    (   ( has_role(Head) ; is_constraint(Head, Module) )
    ->  true
    ;   add_walk(Head, At)
    ->  assertz((rule(Key, Conditions) :-
                     (   ground(Key) -> walk(Key, [], Conditions)
                     ;   rule('$open'(Key), Conditions)
                     ))),
        forall('$clause_at'(Module:Head, Body, Place), add_rule('$open'(Key), Body, At))
    ;   forall('$clause_at'(Module:Head, Body, Place), add_rule(Key, Body, At))
    ).

add_rule(Key, Written, At) :-
    At = at(Module, Place, _, _),
    fuse_sums(Key, Written, Module, Body),
    residual(Body, At, [], Own, Code),
    (   wants_proofs
    ->  given_goals(Body, Module, Facts, []),
        assertz((rule(Key, [Note|Own]) :- Code, note('$by'(Place, Facts), Note)))
    ;   assertz((rule(Key, Own) :- Code))
    ).

% A predicate that goes down a list, with one clause for its end and one for an element, becomes a
% loop. A table for each tail would take quadratic space.
add_walk(Head, at(user, _, Caller, _)) :-
    \+ wants_proofs,
    '$properties'(user:Head, Properties),
    memberchk(number_of_clauses(2), Properties),
    findall(Head-Body-Place, '$clause_at'(user:Head, Body, Place), Clauses),
    select(End-Last-EndPlace, Clauses, [Step-Body-Place]),
    compound(End), arg(Number, End, Nil), Nil == [],
    arg(Number, Step, List), '$match'(List, [_|Tail]),
    last_goal(Body, First, Again),
    compound(Again), same_functor(Again, Head), arg(Number, Again, Rest), Rest == Tail,
    term_variables(Step, Known), term_variables(Step-Again, Same), Same == Known,
    \+ ( sub_term(Part, Last-Body), Part == ! ),
    !,
    fuse_sums(End, Last, user, FusedLast),
    fuse_sums(Step, First, user, FusedFirst),
    residual(FusedLast, at(user, EndPlace, Caller, pro), Before, After, LastCode),
    literal_of(FusedFirst, at(user, Place, Caller, pro), Literal, FirstCode),
    assertz((walk(End, Before, After) :- LastCode)),
    assertz((walk(Step, Before, Walked) :-
                 FirstCode, affirmed(Literal, Before, Middle), walk(Again, Middle, Walked))).

last_goal(Body, First, Last) :-
    (   '$match'(Body, (Goal, Goals)) -> First = (Goal, More), last_goal(Goals, More, Last)
    ;   First = true, Last = Body
    ).

% The program's own goals that a proof shows without a proof of their own.
given_goals(Body, Module, Goals, Rest) :-
    (   '$match'(Body, (A, B))
    ->  given_goals(A, Module, Goals, Middle), given_goals(B, Module, Middle, Rest)
    ;   callable(Body), home(Body, Module, Home, _), Home \== library,
        \+ goal_depends(Body, Module, _)
    ->  Goals = [Body|Rest]
    ;   Goals = Rest
    ).

% A rule for each way in which the theory can be violated.
forbidden('$broken'(Place, Number)) :-
    findall(rule(Heads, Guard, Body, At), integrity_constraint(Heads, Guard, Body, At), Rules),
    nth1(Number, Rules, rule(Heads, Guard, Body, Place)),
    (   goal_depends(Guard, user, _)
    ->  refuse(Place, "a guard must not depend on what is assumed or observed", [])
    ;   true
    ),
    fuse_sums(Heads-Guard, Body, user, Fused),
    residual(\+ Fused, at(user, Place, violation, pro), Matched, Conditions, Code),
    ( binds_for(Guard, Heads, Body) -> with_join(Guard, Heads, Joined) ; Joined = Guard ),
    matching(Heads, Joined, [], [], Matched, Match),
    assertz((rule('$broken'(Place, Number), Conditions) :- Match, Code)).
forbidden('$violated') :-
    current_predicate(user:(ic_violated/0)),
    add_rule('$violated', ic_violated, at(user, query, violation, pro)).

% The body then must see the first answer of the guard alone.
binds_for(Guard, Heads, Body) :-
    conjuncts(Guard, Goals, []),
    once(( member(Goal, Goals), is_table(Goal), own_variable(Goal, Heads, _) )),
    own_variable(Guard, Heads, Variable),
    contains_var(Variable, Body).

% Copies of the tables at its front find the heads, and `true` keeps the guard itself for the end.
with_join(Guard, Heads, Joined) :-
    term_variables(Heads, Shared),
    copy_term(Shared-Guard, Shared-Copy),
    conjuncts(Copy, Goals, []),
    tables_before(Goals, ( true, Guard ), Joined).

tables_before(Goals, Last, Joined) :-
    (   Goals = [Goal|Others], is_table(Goal)
    ->  Joined = (Goal, Rest), tables_before(Others, Last, Rest)
    ;   Joined = Last
    ).

own_variable(Goal, Heads, Variable) :-
    term_variables(Goal, Variables), member(Variable, Variables), free_of_var(Variable, Heads).

% A table of facts at the front of the guard is joined as soon as it shares a variable with the
% heads so far. Then the other heads are looked up, and not tried in all pairs.
matching([], Guard, _, Atoms, Atoms, ( user:Guard -> true )).
matching([Head|Heads], Guard, Seen, Before, After, Code) :-
    ( '$match'(Guard, (First, Rest)) -> true ; First = Guard, Rest = true ),
    (   is_table(First), term_variables(Seen, Bound), member(Variable, Bound),
        contains_var(Variable, First)
    ->  Code = ( user:First, More ),
        matching([Head|Heads], Rest, [First|Seen], Before, After, More)
    ;   % As in CHR, the heads of a rule match different atoms.
        Code = ( reached(Head, Atom), \+ memberchk(Atom, Before), More ),
        matching(Heads, Guard, [Head|Seen], [Atom|Before], After, More)
    ).

% What rewritten clauses call

reached(Pattern, Atom) :- '$ground_reached'(Pattern, Matches), member(Pattern-Atom, Matches).

note(Term, Atom) :- '$ground_define'([[]], Atom), '$ground_label'(Atom, Term).

label(Literal, Goal) :- ( integer(Literal), Literal > 0 -> '$ground_label'(Literal, Goal) ; true ).

may_cut(Conditions, Place) :-
    ( Conditions == [] -> true ; refuse(Place, "a cut follows an abducible or observable", []) ).

must_be_ground(Condition, Place) :-
    ( ground(Condition) -> true ; cannot(Place, "chooses the first answer of", Condition) ).

cannot(Place, What, Goal) :-
    functor(Goal, Name, Arity),
    refuse(Place, "the compiled engine cannot ground a clause that ~w ~q", [What, Name/Arity]).

% Literal is true exactly when Code has an answer whose conditions hold. It may be true or false.
holds(Conditions, Code, Literal) :-
    '$match'(Code, derive(Goal, Before, After)), Before == [], After == Conditions, ground(Goal),
    !,
    ( derive(Goal, [], [Atom]) -> Literal = Atom ; Literal = false ).
holds(Conditions, Code, Literal) :-
    findall(Conditions, Code, Bodies),
    (   Bodies == [] -> Literal = false
    ;   Bodies = [[Only]] -> Literal = Only
    ;   memberchk([], Bodies) -> Literal = true
    ;   '$ground_define'(Bodies, Literal)
    ).

affirmed(Literal, Before, After) :-
    ( integer(Literal) -> After = [Literal|Before] ; Literal == true, After = Before ).

negated(Literal, Before, After) :-
    (   integer(Literal) -> Negative is -Literal, After = [Negative|Before]
    ;   Literal == false, After = Before
    ).

for_each(Each, Given-Generator, Do, Own-Code, Place, Before, After) :-
    term_variables(Each, Generated),
    term_variables(Generated-Do, All),
    append(Generated, Shared, All),
    findall(instance(Shared, Given, Do, Own, Code), Generator, Instances),
    all_instances(Instances, Shared, Place, Before, After).

% A ground instance becomes one condition, so that its proofs do not multiply with the others'.
% Given has the conditions under which the generator has this answer.
all_instances([], _, _, Conditions, Conditions).
all_instances([instance(Shared, Given, Do, Own, Code)|Instances], Shared, Place, Before, After) :-
    (   ground(Do)
    ->  holds(Own, Code, Done),
        ( Given == [] -> Literal = Done ; implied(Given, Done, Literal) ),
        affirmed(Literal, Before, Middle)
    ;   Given == []
    ->  call(Code), append(Own, Before, Middle)
    ;   cannot(Place, "shares a variable between the instances of", foreach(_, _))
    ),
    all_instances(Instances, Shared, Place, Middle, After).

% Literal is true unless all the conditions hold and Consequence does not.
implied(Conditions, Consequence, Literal) :-
    (   Consequence == true
    ->  Literal = true
    ;   findall([Opposite], ( member(Condition, Conditions), Opposite is -Condition ), Escapes),
        ( Consequence == false -> Bodies = Escapes ; append(Escapes, [[Consequence]], Bodies) ),
        '$ground_define'(Bodies, Literal)
    ).

run(Goal, At, Before, After) :-
    must_be(callable, Goal),
    ( Goal = Module:_ -> must_be(atom, Module) ; true ),
    residual(Goal, At, Before, Conditions, Code),
    call(Code),
    After = Conditions.

run_closure(Closure, Args, At, Before, After) :-
    must_be(callable, Closure),
    (   Closure = (_ >> _)
    ->  At = at(_, Place, _, _), cannot(Place, "has an abducible or observable inside", Closure)
    ;   extended(Closure, Args, Goal), run(Goal, At, Before, After)
    ).

run_over(Lists, _, _, Conditions, Conditions) :- maplist(=([]), Lists).
run_over(Lists, Closure, At, Before, After) :-
    maplist(first_and_rest, Lists, Args, Rests),
    run_closure(Closure, Args, At, Before, Middle),
    run_over(Rests, Closure, At, Middle, After).

first_and_rest([First|Rest], First, Rest).

% Memoising

% Each distinct call has a table, and each of its answers an atom.
derive(Goal, Before, After) :-
    '$ground_table'(Goal, Table, New, Form),
    ( '$match'(New, [Copy|_]) -> evaluate(Table, Copy) ; true ),
    (   Form == ground -> '$ground_proof'(Table, Atom), After = [Atom|Before]
    ;   Form == open -> answer(Table, 0, Goal, Atom), After = [Atom|Before]
    ;   sees_constraints(Goal) -> rule(Goal, Own), append(Own, Before, After)
    ;   copy_term_nat(Goal, Plain), derive(Plain, Before, After), Goal = Plain
    ).

% A table knows nothing of dif/2 and the like on its call, which only sift its answers. That is too
% late for a goal that commits to its first answer. So this one gets no table, unless it recurses.
sees_constraints(Key) :-
    ( Key = Module:Goal -> true ; Module = user, Goal = Key ),
    functor(Goal, Name, Arity),
    Predicate = Module:(Name/Arity),
    (   commits(Predicate, Known) -> true
    ;   findall(Callee, calls(Callee, Predicate, _), Callees),
        reachable(Callees, Below),
        (   \+ memberchk(Predicate, Below), member(Each, [Predicate|Below]), has_commit(Each)
        ->  Known = true
        ;   Known = false
        ),
        assertz(commits(Predicate, Known))
    ),
    Known == true.

has_commit(Module:(Name/Arity)) :-
    functor(Head, Name, Arity),
    '$clause_at'(Module:Head, Body, _),
    sub_term(Part, Body),
    ( Part == ! ; '$match'(Part, (_ -> _)) ; '$match'(Part, once(_)) ).

evaluate(Table, Goal) :-
    '$ground_begin'(Table),
    (   rule(Goal, Conditions),
        '$ground_rule'(Goal, Conditions),
        fail
    ;   '$ground_end'
    ).

% Answers that come while this reads are read too.
answer(Table, Number, Goal, Atom) :-
    '$ground_answer'(Table, Number, Answer, Its),
    (   Goal = Answer, Atom = Its
    ;   Next is Number + 1, answer(Table, Next, Goal, Atom)
    ).

% A table that read to the end of another, which has grown since, is evaluated again.
settle :- ( '$ground_stale'(Table, Goal) -> evaluate(Table, Goal), settle ; true ).

refuse_unstratified(Call) :-
    ( Call = _:_ -> Qualified = Call ; Qualified = user:Call ),
    ( '$clause_at'(Qualified, _, Place) -> true ; Place = query ),
    refuse(Place, "the theory is not stratified: ~q depends on its own negation", [Call]).
