% A logic puzzle: unification of partly known structures, and backtracking.
houses(Hs) :-
    Hs = [h(_, norwegian, _, _, _), _, h(_, _, _, milk, _), _, _],
    one(h(red, english, _, _, _), Hs), one(h(_, spanish, dog, _, _), Hs),
    one(h(green, _, _, coffee, _), Hs), one(h(_, ukrainian, _, tea, _), Hs),
    right(h(green, _, _, _, _), h(ivory, _, _, _, _), Hs),
    one(h(_, _, snails, _, winstons), Hs), one(h(yellow, _, _, _, kools), Hs),
    next(h(_, _, _, _, chesterfields), h(_, _, fox, _, _), Hs),
    next(h(_, _, _, _, kools), h(_, _, horse, _, _), Hs),
    one(h(_, _, _, juice, luckies), Hs), one(h(_, japanese, _, _, parliaments), Hs),
    next(h(_, norwegian, _, _, _), h(blue, _, _, _, _), Hs),
    one(h(_, _, zebra, _, _), Hs).

one(X, [X|_]).
one(X, [_|Xs]) :- one(X, Xs).
right(A, B, [B, A|_]).
right(A, B, [_|Xs]) :- right(A, B, Xs).
next(A, B, Hs) :- right(A, B, Hs).
next(A, B, Hs) :- right(B, A, Hs).

main :-
    (   between(1, 1000, _), houses(_), fail
    ;   houses(Hs), one(h(_, N, zebra, _, _), Hs), write(N), nl
    ).
