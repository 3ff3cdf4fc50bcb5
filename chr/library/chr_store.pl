% Looking into the constraint store.
:- module(chr_store, [find_chr_constraint/1, current_chr_constraint/1]).

find_chr_constraint(Constraint) :-
    '$chr_constraints'(Constraint, Constraints),
    member(Constraint, Constraints).

current_chr_constraint(Qualified) :-
    strip_module(Qualified, _, Constraint),
    find_chr_constraint(Constraint).
