% Calling a goal on each element of lists. The loops take a list first, for the sake of indexing.
:- module(apply,
    [maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, foldl/4, foldl/5, foldl/6, scanl/4,
     include/3, exclude/3, partition/4, partition/5, convlist/3]).

:- meta_predicate
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), foldl(3, ?, +, -), foldl(4, ?, ?, +, -), foldl(5, ?, ?, ?, +, -),
    scanl(3, ?, +, -), include(1, +, -), exclude(1, +, -), partition(1, +, -, -),
    partition(2, +, -, -, -), convlist(2, +, -).

maplist(G, As) :- map(As, G).
maplist(G, As, Bs) :- map(As, Bs, G).
maplist(G, As, Bs, Cs) :- map(As, Bs, Cs, G).
maplist(G, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, G).
maplist(G, As, Bs, Cs, Ds, Es) :- map(As, Bs, Cs, Ds, Es, G).

map([], _).
map([A|As], G) :- call(G, A), map(As, G).
map([], [], _).
map([A|As], [B|Bs], G) :- call(G, A, B), map(As, Bs, G).
map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), map(As, Bs, Cs, G).
map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), map(As, Bs, Cs, Ds, G).
map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], G) :-
    call(G, A, B, C, D, E), map(As, Bs, Cs, Ds, Es, G).

foldl(G, As, V0, V) :- fold(As, G, V0, V).
foldl(G, As, Bs, V0, V) :- fold(As, Bs, G, V0, V).
foldl(G, As, Bs, Cs, V0, V) :- fold(As, Bs, Cs, G, V0, V).

fold([], _, V, V).
fold([A|As], G, V0, V) :- call(G, A, V0, V1), fold(As, G, V1, V).
fold([], [], _, V, V).
fold([A|As], [B|Bs], G, V0, V) :- call(G, A, B, V0, V1), fold(As, Bs, G, V1, V).
fold([], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], G, V0, V) :- call(G, A, B, C, V0, V1), fold(As, Bs, Cs, G, V1, V).

scanl(G, As, V0, [V0|Vs]) :- scan(As, G, V0, Vs).
scan([], _, _, []).
scan([A|As], G, V0, [V|Vs]) :- call(G, A, V0, V), scan(As, G, V, Vs).

include(Test, List, Passed) :- split(List, Test, Passed, _).
exclude(Test, List, Failed) :- split(List, Test, _, Failed).
partition(Test, List, Passed, Failed) :- split(List, Test, Passed, Failed).

split([], _, [], []).
split([X|Xs], Test, Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|Rest], split(Xs, Test, Rest, Failed)
    ;   Failed = [X|Rest], split(Xs, Test, Passed, Rest)
    ).

partition(Order, List, Less, Equal, Greater) :- split(List, Order, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], Order, Less, Equal, Greater) :-
    call(Order, X, Result),
    (   Result == (<) -> Less = [X|Rest], split(Xs, Order, Rest, Equal, Greater)
    ;   Result == (=) -> Equal = [X|Rest], split(Xs, Order, Less, Rest, Greater)
    ;   must_be(oneof([<, =, >]), Result), Greater = [X|Rest], split(Xs, Order, Less, Equal, Rest)
    ).

convlist(G, As, Bs) :- convert(As, G, Bs).
convert([], _, []).
convert([A|As], G, Bs) :- ( call(G, A, B) -> Bs = [B|Rest] ; Bs = Rest ), convert(As, G, Rest).
