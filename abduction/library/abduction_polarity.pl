% Whether the truth of a goal helps an explanation (`pro`), harms it (`con`), or may do `both`.
%
% An abducible with an unbound argument stands for all its instances. The grounder knows only those
% that it has reached. Where they can only harm, that is enough: no minimal explanation has another.
% Where they may help, abduction_scout.pl must find the others first.
:- module(abduction_polarity, []).

:- export([forget_polarity/0, times/3, inside/4, note_call/2, is_new_unbound/2, helpful_sites/1]).

% A caller is a predicate's Name/Arity, `query` or `violation`.
:- dynamic signed_call/3, unbound/3, used/2.

forget_polarity :- retractall(signed_call(_, _, _)), retractall(unbound(_, _, _)).

% The place of a goal within another that bears on it with this sign, and keeps cuts to itself.
% abduction_residual.pl describes at/6.
inside(at(Module, Place, Caller, Outer, _, _), Own, Order,
       at(Module, Place, Caller, Sign, Order, none)) :-
    times(Own, Outer, Sign).

times(pro, Sign, Sign).
times(con, Sign, Other) :- memberchk(Sign-Other, [pro-con, con-pro, both-both]).
times(both, _, both).

note_call(Goal, at(_, _, Caller, Sign, _, _)) :-
    functor(Goal, Name, Arity),
    ( is_new(signed_call(Caller, Name/Arity, Sign)) -> true ; true ).

is_new_unbound(Abducible, at(_, Place, Caller, Sign, _, _)) :-
    functor(Abducible, Name, Arity),
    is_new(unbound(Caller, Sign, Name/Arity-Place)).

is_new(Fact) :- \+ call(Fact), assertz(Fact).

% Name/Arity-Place for each abducible that has been called unbound where it may help.
helpful_sites(Sites) :-
    retractall(used(_, _)),
    ( unbound(_, _, _) -> use(query, pro), use(violation, con) ; true ),
    findall(Site, ( unbound(Caller, Own, Site), used(Caller, Outer), \+ times(Outer, Own, con) ),
            Sites).

use(Caller, Sign) :-
    (   is_new(used(Caller, Sign))
    ->  forall(( signed_call(Caller, Callee, Own), times(Sign, Own, Both) ), use(Callee, Both))
    ;   true
    ).
