% Grounds the goals that are not known until they run: variables, call/N, maplist and foldl.
:- module(abduction_closures, []).

:- use_module(library(abduction_residual)).
:- use_module(library(program_goals)).

:- export(applied/3).

run(Goal, At, Before, After) :-
    must_be(callable, Goal),
    ( Goal = Module:_ -> must_be(atom, Module) ; true ),
    enclosed(Goal, At, Own, Code),
    call(abduction_ground:Code),
    append(Own, Before, After).

run_closure(Closure, Args, At, Before, After) :-
    must_be(callable, Closure),
    applied(Closure, Args, Goal),
    run(Goal, At, Before, After).

run_fold(Lists, _, Value, Value, _, Conditions, Conditions) :- maplist(=([]), Lists).
run_fold(Lists, Closure, Start, End, At, Before, After) :-
    maplist(first_and_rest, Lists, Firsts, Rests),
    append(Firsts, [Start, Next], Args),
    run_closure(Closure, Args, At, Before, Middle),
    run_fold(Rests, Closure, Next, End, At, Middle, After).

run_over(Lists, _, _, Conditions, Conditions) :- maplist(=([]), Lists).
run_over(Lists, Closure, At, Before, After) :-
    maplist(first_and_rest, Lists, Args, Rests),
    run_closure(Closure, Args, At, Before, Middle),
    run_over(Rests, Closure, At, Middle, After).

first_and_rest([First|Rest], First, Rest).

% The goal that call/N makes. A lambda is copied first, as it is when it runs.
applied(Closure, Args, Goal) :-
    (   '$match'(Closure, Head>>_)
    ->  ( '$match'(Head, Free/_) -> true ; Free = [] ),
        copy_term_nat(Free-Closure, Free-Copy),
        (   Copy = Own>>_, ( '$match'(Own, _/Parameters) -> true ; Parameters = Own ),
            is_list(Parameters), same_length(Parameters, Taken), append(Taken, _, Args)
        ->  Parameters = Taken, extended(Copy, Args, Goal)
        ;   domain_error(lambda_parameters, Closure)
        )
    ;   extended(Closure, Args, Goal)
    ).
