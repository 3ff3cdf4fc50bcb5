% dif(X, Y): the two terms never become identical.
:- module(dif, [dif/2]).

% A constraint waits on the first binding that would bring the terms closer: they cannot become
% identical without it. Once that is made, it is marked done and posted anew.
dif(X, Y) :-
    (   unifiable(X, Y, Bindings)
    ->  last(Bindings, Variable = Value),
        Constraint = dif(_Done, X, Y),
        wait_on(Variable, Constraint),
        ( var(Value) -> wait_on(Value, Constraint) ; true )
    ;   true
    ).

wait_on(Variable, Constraint) :-
    ( get_attr(Variable, dif, Waiting) -> true ; Waiting = [] ),
    put_attr(Variable, dif, [Constraint|Waiting]).

attr_unify_hook(Waiting, _) :- reconsider(Waiting).

reconsider([]).
reconsider([dif(Done, X, Y)|Waiting]) :-
    ( var(Done) -> Done = true, dif(X, Y) ; true ),
    reconsider(Waiting).

attribute_goals(Variable, Goals, Tail) :-
    get_attr(Variable, dif, Waiting),
    reverse(Waiting, OldestFirst),
    foldl(shown, OldestFirst, Goals, Tail).

shown(dif(Done, X, Y), Goals, Tail) :-
    (   var(Done), unifiable(X, Y, Bindings)
    ->  Done = true,
        (   Bindings = [Variable = Value]
        ->  Goals = [dif(Variable, Value)|Tail]
        ;   Goals = [dif(X, Y)|Tail]
        )
    ;   Goals = Tail
    ).
