% Lambda expressions: Parameters>>Goal, or Free/Parameters>>Goal to share variables.
:- module(yall, [(>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8]).

:- meta_predicate
    >>(?, :), >>(?, :, ?), >>(?, :, ?, ?), >>(?, :, ?, ?, ?), >>(?, :, ?, ?, ?, ?),
    >>(?, :, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?).

>>(Head, Goal) :- lambda(Head, Goal, []).
>>(Head, Goal, A) :- lambda(Head, Goal, [A]).
>>(Head, Goal, A, B) :- lambda(Head, Goal, [A, B]).
>>(Head, Goal, A, B, C) :- lambda(Head, Goal, [A, B, C]).
>>(Head, Goal, A, B, C, D) :- lambda(Head, Goal, [A, B, C, D]).
>>(Head, Goal, A, B, C, D, E) :- lambda(Head, Goal, [A, B, C, D, E]).
>>(Head, Goal, A, B, C, D, E, F) :- lambda(Head, Goal, [A, B, C, D, E, F]).

% Each call works on a copy, in which only the free variables are the caller's.
lambda(Head, Goal, Args) :-
    ( '$match'(Head, Free/Parameters) -> true ; Free = [], Parameters = Head ),
    ( is_list(Parameters) -> true ; must_be(list, Parameters) ),
    copy_term_nat(lambda(Free, Parameters, Goal), lambda(Free, Own, Body)),
    (   same_length(Own, Taken), append(Taken, Rest, Args)
    ->  Own = Taken, apply(Body, Rest)
    ;   domain_error(lambda_parameters, Head>>Goal)
    ).
