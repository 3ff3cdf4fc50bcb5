% Whether the truth of a goal helps an explanation (`pro`), harms it (`con`), or may do `both`.
%
% An abducible with an unbound argument stands for all its instances. The grounder knows only those
% that it has reached. Where they can only harm, that is enough: no minimal explanation has another.
:- module(abduction_polarity, []).

:- use_module(library(abduction_analysis)).

:- export([forget_polarity/0, flipped/2, mixed/2, note_call/2, note_unbound/2, check_polarity/0]).

% A caller is a predicate's Name/Arity, `query` or `violation`.
:- dynamic signed_call/3, unbound/4, used/2.

forget_polarity :- retractall(signed_call(_, _, _)), retractall(unbound(_, _, _, _)).

% At is at(Module, Place, Caller, Sign): where a goal stands, and how it bears on its clause.
flipped(at(Module, Place, Caller, Sign), at(Module, Place, Caller, Other)) :-
    times(con, Sign, Other).
mixed(at(Module, Place, Caller, _), at(Module, Place, Caller, both)).

times(pro, Sign, Sign).
times(con, Sign, Other) :- memberchk(Sign-Other, [pro-con, con-pro, both-both]).
times(both, _, both).

note_call(Goal, at(_, _, Caller, Sign)) :-
    functor(Goal, Name, Arity),
    remember(signed_call(Caller, Name/Arity, Sign)).

note_unbound(Abducible, at(_, Place, Caller, Sign)) :-
    functor(Abducible, Name, Arity),
    Note = unbound(Caller, Sign, Name/Arity, Place),
    ( call(Note) -> true ; assertz(Note), check_polarity ).

remember(Fact) :- ( call(Fact) -> true ; assertz(Fact) ).

check_polarity :-
    retractall(used(_, _)),
    ( unbound(_, _, _, _) -> use(query, pro), use(violation, con) ; true ),
    (   unbound(Caller, Own, Abducible, Place), used(Caller, Outer), \+ times(Outer, Own, con)
    ->  refuse(Place, "the compiled engine cannot ground a clause that leaves an argument \c
                       unbound in the abducible ~q", [Abducible])
    ;   true
    ).

use(Caller, Sign) :-
    (   used(Caller, Sign)
    ->  true
    ;   assertz(used(Caller, Sign)),
        forall(( signed_call(Caller, Callee, Own), times(Sign, Own, Both) ), use(Callee, Both))
    ).
