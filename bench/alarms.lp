{ broken(E) } :- part(E).
fails(E) :- broken(E).
fails(G) :- either(G, C), fails(C).
fails(G) :- both(G, A, B), fails(A), fails(B).
:- rings(G), not fails(G).
:- quiet(G), fails(G).
#minimize { 1, E : broken(E) }.
#show broken/1.
