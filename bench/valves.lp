{ turned(V, T) } :- valve(V), last(L), T = 1..L.
open(V, T) :- turned(V, T), not open(V, T - 1).
open(V, T) :- open(V, T - 1), last(L), T <= L, not turned(V, T).
:- logged(V, T, 1), not open(V, T).
:- logged(V, T, 0), open(V, T).
#minimize { 1, V, T : turned(V, T) }.
#show turned/2.
