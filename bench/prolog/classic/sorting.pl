% Quicksort with a guard and a cut, and the sieve of Eratosthenes.
qsort([], R, R).
qsort([X|L], R, R0) :- part(L, X, A, B), qsort(B, R1, R0), qsort(A, R, [X|R1]).
part([], _, [], []).
part([X|L], Y, [X|A], B) :- X =< Y, !, part(L, Y, A, B).
part([X|L], Y, A, [X|B]) :- part(L, Y, A, B).

noise(0, _, []) :- !.
noise(N, S, [T|Ts]) :- T is S * 75 mod 65537, M is N - 1, noise(M, T, Ts).

sieve([], []).
sieve([P|Xs], [P|Ps]) :- strike(Xs, P, Ys), sieve(Ys, Ps).
strike([], _, []).
strike([X|Xs], P, Ys) :- 0 is X mod P, !, strike(Xs, P, Ys).
strike([X|Xs], P, [X|Ys]) :- strike(Xs, P, Ys).

main :-
    noise(2000, 1, L),
    ( between(1, 100, _), qsort(L, _, []), fail ; true ),
    numlist(2, 12000, Ns), sieve(Ns, Ps), length(Ps, N), write(N), nl.
