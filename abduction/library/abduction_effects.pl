% Warns of a change to the database or a global variable that depends on what is assumed. Both
% engines try every assumption in one run, so the change is made whether or not it holds.
:- module(abduction_effects, []).

:- use_module(library(abduction_analysis)).

warn_of_effects(Goal) :-
    callees((Goal, ic_violated), user, Roots),
    reachable(Roots, Reached),
    forall(( Body = Goal, Module = user, Place = query, Earlier = []
           ; member(Predicate, Reached), is_in_doubt(Predicate),
             clause_of(Predicate, Module, Earlier, Body, Place)
           ),
           check_body(Earlier, Body, Module, Place)).

is_in_doubt(Predicate) :- ( depends(Predicate, assumed) -> true ; depends(Predicate, observed) ).

callees(Goal, Module, Callees) :-
    findall(Callee, callee(Goal, Module, proved, Callee, _), Callees).

% Earlier has what the clauses above call, if they may cut this one away.
clause_of(Module:(Name/Arity), Module, Earlier, Body, Place) :-
    functor(Head, Name, Arity),
    \+ has_role(Head), \+ is_constraint(Head, Module),
    findall(Own-Line, '$clause_at'(Module:Head, Own, Line), Clauses),
    append(Above, [Body-Place|_], Clauses),
    (   member(Cutting-_, Above), cuts_late(Cutting, Module) -> callees(Cutting, Module, Earlier)
    ;   Earlier = []
    ).

% Callees come in the order of the text.
check_body(Earlier, Body, Module, Place) :-
    callees(Body, Module, Own),
    append(Earlier, Own, Callees),
    (   once(( append(_, [First|Later], Callees), is_in_doubt(First) )),
        reachable(Later, Below), memberchk(effect, Below)
    ->  warn(Place, "the database or a global variable is changed after an abducible or \c
                     observable. The change stays whether or not that holds, so explanations may \c
                     be wrong or missing. Pass the value in an argument, or use findall/3", [])
    ;   true
    ).
