% Generate and test: SEND + MORE = MONEY.
take(X, [X|Xs], Xs).
take(X, [Y|Ys], [Y|Zs]) :- take(X, Ys, Zs).

money([S, E, N, D, M, O, R, Y]) :-
    take(D, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], A), take(E, A, B), take(N, B, C), take(R, C, F),
    take(O, F, G), take(M, G, H), M \= 0, take(S, H, I), S \= 0, take(Y, I, _),
    1000 * (S + M) + 100 * (E + O) + 10 * (N + R) + D + E =:=
        10000 * M + 1000 * O + 100 * N + 10 * E + Y.

main :- findall(Digits, money(Digits), All), write(All), nl.
