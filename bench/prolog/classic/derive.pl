% Symbolic algebra: differentiate, simplify, and multiply polynomials out.
d(U+V, X, DU+DV) :- !, d(U, X, DU), d(V, X, DV).
d(U-V, X, DU-DV) :- !, d(U, X, DU), d(V, X, DV).
d(U*V, X, DU*V+U*DV) :- !, d(U, X, DU), d(V, X, DV).
d(U/V, X, (DU*V-U*DV)/V^2) :- !, d(U, X, DU), d(V, X, DV).
d(U^N, X, DU*N*U^M) :- !, integer(N), M is N - 1, d(U, X, DU).
d(log(U), X, DU/U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

simple(E, E) :- atomic(E), !.
simple(E, S) :- E =.. [Op, A, B], !, simple(A, SA), simple(B, SB), rule(Op, SA, SB, S).
simple(log(A), log(S)) :- simple(A, S).

rule(+, 0, X, X) :- !.
rule(+, X, 0, X) :- !.
rule(-, X, 0, X) :- !.
rule(*, 0, _, 0) :- !.
rule(*, _, 0, 0) :- !.
rule(*, 1, X, X) :- !.
rule(*, X, 1, X) :- !.
rule(Op, X, Y, E) :- E =.. [Op, X, Y].

size(E, N) :- ( atomic(E) -> N = 1 ; functor(E, _, A), sizes(A, E, 1, N) ).
sizes(0, _, N, N) :- !.
sizes(I, E, N0, N) :- arg(I, E, A), size(A, S), N1 is N0 + S, J is I - 1, sizes(J, E, N1, N).

work(N) :- d(log(x^3+1)/(x*x-x)*(x+2), x, A), d(A, x, B), d(B, x, C), simple(C, S), size(S, N).

main :- ( between(1, 500, _), work(_), fail ; work(N), write(N), nl ).
