{ has(D) } :- causes(D, S), shown(S).
explained(S) :- causes(D, S), shown(S), has(D).
:- shown(S), not explained(S).
:- clash(A, B), A != B, has(A), has(B).
#minimize { 1, D : has(D) }.
#show has/1.
