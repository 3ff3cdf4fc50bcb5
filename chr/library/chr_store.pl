% Looking into the constraint store, and at what rules do.
:- module(chr_store,
    [find_chr_constraint/1, current_chr_constraint/1, chr_show_store/1, chr_profile/1,
     chr_why_fail/1, chr_leash/1]).

:- meta_predicate current_chr_constraint(:), chr_profile(0), chr_why_fail(0).

find_chr_constraint(Constraint) :- stored(_, Constraint).

current_chr_constraint(Qualified) :-
    strip_module(Qualified, Context, Plain),
    ( '$match'(Plain, Module:Constraint) -> stored(Module, Constraint) ; stored(Context, Plain) ).

stored(Module, Constraint) :-
    '$chr_constraints'(Constraint, Constraints),
    member(Module:Constraint, Constraints).

chr_show_store(Module) :- forall(stored(Module, Constraint), ( print(Constraint), nl )).

% The tracer never waits.
chr_leash(_).

chr_profile(Goal) :-
    setup_call_cleanup('$chr_watch', once(Goal), ( '$chr_show_profile', '$chr_unwatch' )).

chr_why_fail(Goal) :-
    setup_call_cleanup('$chr_watch', ( call(Goal) -> true ; '$chr_show_failure', fail ),
                       '$chr_unwatch').
