% The grounder. It runs the theory from the query downwards, and where a goal depends on what is
% assumed or observed, notes that as a condition and goes on. What is left of each clause is a
% ground rule: a list of conditions, each the number of an atom, or its negative for "not".
%
% Each clause that depends on assumptions is first rewritten to collect its conditions, and then
% runs on the machine like any other. All other goals simply run. The tables are in C++.
:- module(abduction_ground, []).

:- use_module([library(abduction_analysis), library(closures)]).

:- dynamic rule/2.

ground_theory(Goal) :-
    analyse,
    retractall(rule(_, _)),
    forall(depends(Module:(Name/Arity), _), rewrite(Module, Name, Arity)),
    add_rule('$query', Goal, user, query),
    findall(Root, forbidden(Root), Forbidden),
    forall(member(Root, ['$query'|Forbidden]), ( derive(Root, [], _), fail ; true )),
    settle,
    ( derive('$query', [], [Atom]) -> '$ground_require'(Atom) ; '$ground_require'(0) ),
    forall(( member(Root, Forbidden), derive(Root, [], [Broken]) ), '$ground_forbid'(Broken)).

% Rewriting

% A predicate may depend on several things, and is rewritten once.
rewrite(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    table_key(Module, Head, Key),
    (   ( role(Head, _) ; clause(rule(Key, _), _) )
    ->  true
    ;   forall('$clause_at'(Module:Head, Body, Place), add_rule(Key, Body, Module, Place))
    ).

table_key(Module, Goal, Key) :- ( Module == user -> Key = Goal ; Key = Module:Goal ).

add_rule(Key, Body, Module, Place) :-
    residual(Body, at(Module, Place), [], Conditions, Code),
    assertz((rule(Key, Conditions) :- Code)).

% A rule for each way in which the theory can be violated.
forbidden('$broken'(Place, Number)) :-
    findall(rule(Heads, Guard, Body, At), integrity_constraint(Heads, Guard, Body, At), Rules),
    nth1(Number, Rules, rule(Heads, Guard, Body, Place)),
    (   goal_depends(Guard, user, _)
    ->  refuse(Place, "a guard must not depend on what is assumed or observed", [])
    ;   true
    ),
    residual(\+ Body, at(user, Place), Matched, Conditions, Code),
    assertz((rule('$broken'(Place, Number), Conditions) :-
                 matched(Heads, [], Matched), ( user:Guard -> true ), Code)).
forbidden('$violated') :-
    current_predicate(user:(ic_violated/0)),
    add_rule('$violated', ic_violated, user, query).

% residual(Goal, At, Before, After, Code): Code runs Goal, and adds its conditions to Before.
residual(Goal, At, Before, After, Code) :-
    At = at(Module, Place),
    (   var(Goal)
    ->  Code = run(Goal, At, Before, After)
    ;   Goal == !
    ->  Code = ( may_cut(Before, Place), ! ), After = Before
    ;   Goal = Other:Inner, atom(Other)
    ->  residual(Inner, at(Other, Place), Before, After, Code)
    ;   branching(Goal, At, Before, After, Code)
    ->  true
    ;   \+ goal_depends(Goal, Module, _)
    ->  plain(Goal, Module, Code), After = Before
    ;   role(Goal, Role)
    ->  ( Role == observable -> Code = reached(Goal, Atom) ; Code = assume(Goal, Place, Atom) ),
        After = [Atom|Before]
    ;   home(Goal, Module, Home, _), Home \== library
    ->  table_key(Home, Goal, Key),
        (   is_constraint(Goal, Home)
        ->  Code = cannot(Place, "posts the CHR constraint", Goal)
        ;   Code = derive(Key, Before, After)
        )
    ;   meta_call(Goal, At, Before, After, Code)
    ->  true
    ;   Code = cannot(Place, "has an abducible or observable inside", Goal)
    ).

% A built-in that every module shares needs no prefix, and can then be compiled in line.
plain(Goal, Module, Code) :-
    (   callable(Goal), '$properties'(Module:Goal, Properties), memberchk(inlined, Properties)
    ->  Code = Goal
    ;   Code = Module:Goal
    ).

is_constraint(Goal, Module) :-
    functor(Goal, Name, Arity),
    '$theory'(theory(_, Constraints, _)),
    memberchk(Module:(Name/Arity), Constraints).

branching((A, B), At, Before, After, (CodeA, CodeB)) :-
    residual(A, At, Before, Middle, CodeA),
    residual(B, At, Middle, After, CodeB).
branching('|'(A, B), At, Before, After, Code) :- branching((A ; B), At, Before, After, Code).
branching((If -> Then), At, Before, After, Code) :-
    branching((If -> Then ; fail), At, Before, After, Code).
branching((If *-> Then), At, Before, After, Code) :-
    branching((If *-> Then ; fail), At, Before, After, Code).
branching((Either ; Or), At, Before, After, Code) :-
    At = at(Module, Place),
    (   nonvar(Either), Either =.. [Arrow, If, Then], memberchk(Arrow, [(->), (*->)])
    ->  (   goal_depends(If, Module, _)
        ->  branching((If, Then ; \+ If, Or), At, Before, After, Cases),
            Code = ( must_be_ground(If, Place), Cases )
        ;   plain(If, Module, Test),
            branch(Then, At, Before, After, CodeThen),
            branch(Or, At, Before, After, CodeOr),
            First =.. [Arrow, Test, CodeThen],
            Code = ( First ; CodeOr )
        )
    ;   branch(Either, At, Before, After, CodeEither),
        branch(Or, At, Before, After, CodeOr),
        Code = ( CodeEither ; CodeOr )
    ).

branch(Goal, At, Before, After, ( Code, After = Own )) :- residual(Goal, At, Before, Own, Code).

meta_call(\+ Goal, At, Before, After, Negation) :-
    residual(Goal, At, [], Own, Code),
    Negation = ( holds(Own, Code, Literal), negated(Literal, Before, After) ).
meta_call(not(Goal), At, Before, After, Code) :- meta_call(\+ Goal, At, Before, After, Code).
meta_call(forall(Each, Test), At, Before, After, Code) :-
    meta_call(\+ ( Each, \+ Test ), At, Before, After, Code).
meta_call(foreach(Each, Do), At, Before, After, Loop) :-
    At = at(Module, _),
    \+ goal_depends(Each, Module, _),
    residual(Do, At, [], Own, Code),
    Loop = for_each(Module:Each, Do, Own, Code, Before, After).
meta_call(Goal, At, Before, After, Code) :-
    Goal =.. [Name, Closure|Args],
    (   Name == call -> Code = run_closure(Closure, Args, At, Before, After)
    ;   Name == maplist -> Code = run_over(Args, Closure, At, Before, After)
    ).

% What rewritten clauses call

assume(Abducible, Place, Atom) :-
    (   '$ground_assume'(Abducible, Atom) -> true
    ;   cannot(Place, "leaves an argument unbound in the abducible", Abducible)
    ).

reached(Pattern, Atom) :- '$ground_reached'(Pattern, Matches), member(Pattern-Atom, Matches).

% As in CHR, the heads of a rule match different atoms.
matched([], Atoms, Atoms).
matched([Head|Heads], Before, After) :-
    reached(Head, Atom),
    \+ memberchk(Atom, Before),
    matched(Heads, [Atom|Before], After).

may_cut(Conditions, Place) :-
    ( Conditions == [] -> true ; refuse(Place, "a cut follows an abducible or observable", []) ).

must_be_ground(Condition, Place) :-
    ( ground(Condition) -> true ; cannot(Place, "chooses the first answer of", Condition) ).

cannot(Place, What, Goal) :-
    functor(Goal, Name, Arity),
    refuse(Place, "the compiled engine cannot ground a clause that ~w ~q", [What, Name/Arity]).

% Literal is true exactly when Code has an answer whose conditions hold. It may be true or false.
holds(Conditions, Code, Literal) :-
    findall(Conditions, Code, Bodies),
    (   Bodies == [] -> Literal = false
    ;   Bodies = [[Only]] -> Literal = Only
    ;   memberchk([], Bodies) -> Literal = true
    ;   '$ground_define'(Bodies, Literal)
    ).

negated(Literal, Before, After) :-
    (   integer(Literal) -> Negative is -Literal, After = [Negative|Before]
    ;   Literal == false, After = Before
    ).

for_each(Each, Do, Own, Code, Before, After) :-
    term_variables(Each, Generated),
    term_variables(Generated-Do, All),
    append(Generated, Shared, All),
    findall(instance(Shared, Do, Own, Code), Each, Instances),
    all_instances(Instances, Shared, Before, After).

% A ground instance becomes one condition, so that its proofs do not multiply with the others'.
all_instances([], _, Conditions, Conditions).
all_instances([instance(Shared, Do, Own, Code)|Instances], Shared, Before, After) :-
    (   ground(Do)
    ->  holds(Own, Code, Literal),
        ( integer(Literal) -> Middle = [Literal|Before] ; Literal == true, Middle = Before )
    ;   call(Code), append(Own, Before, Middle)
    ),
    all_instances(Instances, Shared, Middle, After).

run(Goal, At, Before, After) :-
    must_be(callable, Goal),
    residual(Goal, At, Before, Conditions, Code),
    call(Code),
    After = Conditions.

run_closure(Closure, Args, At, Before, After) :-
    must_be(callable, Closure),
    (   Closure = (_ >> _)
    ->  At = at(_, Place), cannot(Place, "has an abducible or observable inside", Closure)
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
derive(Goal, Before, [Atom|Before]) :-
    '$ground_table'(Goal, Table, New),
    ( '$match'(New, [Copy|_]) -> evaluate(Table, Copy) ; true ),
    answer(Table, 0, Goal, Atom).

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
