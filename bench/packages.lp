{ install(P) } :- package(P).
:- wanted(P), not install(P).
:- install(P), depends(P, Need), not install(Q) : provides(Q, Need).
:- install(P), install(Q), conflicts(P, Q), P != Q.
#minimize { 1, P : install(P) }.
#show install/1.
