% A database with a view and integrity constraints.
% Try:  culprit run models/reasoning/staff.pl -g 'checked_update(+heads(bob, lab))'
%       culprit run models/reasoning/staff.pl -g 'forall(view_update(boss(ann, cy), C), writeln(C))'
:- dynamic employee/1, works_in/2, heads/2.

employee(ann).        employee(bob).        employee(cy).
works_in(ann, lab).   works_in(bob, lab).   works_in(cy, shop).
heads(ann, lab).

boss(Head, Person) :- works_in(Person, Unit), heads(Head, Unit), Head \== Person.

ic_violated :- heads(A, Unit), heads(B, Unit), A \== B.
ic_violated :- works_in(Person, _), \+ employee(Person).
ic_violated :- boss(A, B), boss(B, A).
