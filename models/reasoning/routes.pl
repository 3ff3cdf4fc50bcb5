% One table, asked in Datalog and in relational algebra.
% Try:  culprit run models/reasoning/routes.pl -g 'show_stages([connected/2])' -g one_change

ferry(oban, mull).   ferry(mull, iona).   ferry(mull, coll).   ferry(coll, tiree).

connected(A, B) :- ferry(A, B).
connected(A, C) :- connected(A, B), connected(B, C).

one_change :-
    relation_tuples(project([0, 3], join(1, 2, ferry/2, ferry/2)), Pairs),
    print(Pairs), nl.
