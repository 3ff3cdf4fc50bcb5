{ cut(A, B) } :- link(A, B).
reach(0).
reach(B) :- reach(A), link(A, B), not cut(A, B).
:- closed(N), reach(N).
:- wanted(N), not reach(N).
#minimize { 1, A, B : cut(A, B) }.
#show cut/2.
