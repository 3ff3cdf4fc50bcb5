% Counting. between/3 itself is written in C++.
:- module(between, [succ/2, plus/3, numlist/2, repeat/1]).

succ(Less, More) :-
    (   integer(Less), Less >= 0
    ->  ( var(More) -> true ; natural(More) ), More is Less + 1
    ;   var(Less), var(More)
    ->  instantiation_error(Less)
    ;   ( var(Less) -> true ; natural(Less) ), natural(More), More > 0, Less is More - 1
    ).

natural(N) :- must_be(integer, N), ( N >= 0 -> true ; domain_error(not_less_than_zero, N) ).

plus(X, Y, Sum) :-
    (   var(Sum) -> Sum is X + Y
    ;   var(Y) -> Y is Sum - X
    ;   X is Sum - Y
    ).

numlist(High, Numbers) :- numlist(1, High, Numbers).

repeat(Times) :- between(1, Times, _).
