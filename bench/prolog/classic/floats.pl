% Floating point: the Mandelbrot set.
escapes(N, X, Y, A, B, Steps) :-
    (   ( N >= 100 ; X * X + Y * Y > 4.0 ) -> Steps = N
    ;   X1 is X * X - Y * Y + A, Y1 is 2.0 * X * Y + B, M is N + 1, escapes(M, X1, Y1, A, B, Steps)
    ).

main :-
    aggregate_all(sum(S),
                  (   between(0, 199, I), between(0, 199, J),
                      A is I / 80.0 - 2, B is J / 100.0 - 1, escapes(0, 0.0, 0.0, A, B, S)
                  ),
                  Sum),
    write(Sum), nl.
