% What everyday programs call: maps, closures, sets, all-solutions and atoms.
word(N, W) :- K is N * 7919 mod 5003, atom_concat(w, K, W).
count(W, A0, A) :- ( get_assoc(W, A0, C) -> D is C + 1 ; D = 1 ), put_assoc(W, A0, D, A).
long(W-_) :- atom_length(W, L), L > 4.

work(Total) :-
    numlist(1, 20000, Ns), maplist(word, Ns, Ws), empty_assoc(E), foldl(count, Ws, E, A),
    assoc_to_list(A, Pairs), include(long, Pairs, Long),
    findall(C-L, ( setof(W, member(W-C, Long), Same), length(Same, L) ), Groups),
    msort(Ws, Sorted), nth1(777, Sorted, One), memberchk(One, Ws), sub_atom(One, 1, _, 0, Digits),
    Total = Groups-Digits.

main :- ( between(1, 5, _), work(_), fail ; work(T), print(T), nl ).
