% A tableau prover, on the pigeonhole principle and on a chain of equivalences.
refute([F|Fs], Ls) :- step(F, Fs, Ls).
step(and(A, B), Fs, Ls) :- !, refute([A, B|Fs], Ls).
step(or(A, B), Fs, Ls) :- !, refute([A|Fs], Ls), refute([B|Fs], Ls).
step(L, Fs, Ls) :-
    ( L = no(P) -> N = P ; N = no(L) ), ( among(N, Ls) -> true ; refute(Fs, [L|Ls]) ).
among(X, [Y|Ys]) :- ( X = Y -> true ; among(X, Ys) ).

normal(iff(A, B), N) :- !, normal(or(and(A, B), and(no(A), no(B))), N).
normal(no(iff(A, B)), N) :- !, normal(or(and(A, no(B)), and(no(A), B)), N).
normal(no(no(A)), N) :- !, normal(A, N).
normal(and(A, B), and(C, D)) :- !, normal(A, C), normal(B, D).
normal(or(A, B), or(C, D)) :- !, normal(A, C), normal(B, D).
normal(A, A).

chain([P], P) :- !.
chain([P|Ps], iff(P, F)) :- chain(Ps, F).

main :-
    findall(p(I), between(1, 8, I), Ps), reverse(Ps, Qs), chain(Ps, A), chain(Qs, B),
    forall(between(1, 50, _), ( normal(no(iff(A, B)), N), refute([N], []) )),
    write(proved), nl.
